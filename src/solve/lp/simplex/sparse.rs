//! The vector operations in the inner loops of the simplex.

/// Smaller values count as zero.
pub const ZERO_TOLERANCE: f64 = 1e-13;

/// An entry of a sparse vector: its index and its value.
pub type Entry = (u32, f64);

/// Subtracts `factor` times the sparse `entries` from `vector`.
#[inline]
pub fn subtract(vector: &mut [f64], factor: f64, entries: &[Entry]) {
    for &(index, value) in entries {
        vector[index as usize] -= factor * value;
    }
}

/// The dot product of a dense and a sparse vector.
#[inline]
pub fn dot(vector: &[f64], entries: &[Entry]) -> f64 {
    // There are four sums, so that no addition waits for the one before.
    let (chunks, rest) = entries.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for chunk in chunks {
        for (sum, &(index, value)) in sums.iter_mut().zip(chunk) {
            *sum += vector[index as usize] * value;
        }
    }

    let rest_sum: f64 = rest
        .iter()
        .map(|&(index, value)| vector[index as usize] * value)
        .sum();
    sums.iter().sum::<f64>() + rest_sum
}

/// Makes `vector` a zero vector of `length`.
#[inline]
pub fn reset(vector: &mut Vec<f64>, length: usize) {
    vector.clear();
    vector.resize(length, 0.0);
}

/// The indices at which `tests` are true, written into `buffer`.
#[inline]
pub fn indices_where(buffer: &mut Vec<u32>, tests: impl ExactSizeIterator<Item = bool>) -> &[u32] {
    buffer.resize(buffer.len().max(tests.len()), 0);

    // A branch here would often be mispredicted. So every index is written, and the next one
    // overwrites it unless its test was true.
    let slots = &mut buffer[..];
    let mut count = 0;
    for (test, index) in tests.zip(0..) {
        slots[count] = index;
        count += usize::from(test);
    }
    &buffer[..count]
}

/// The indices at which `vector` is not zero, written into `buffer`.
#[inline]
pub fn nonzero_indices<'a>(buffer: &'a mut Vec<u32>, vector: &[f64]) -> &'a [u32] {
    indices_where(
        buffer,
        vector.iter().map(|value| value.abs() > ZERO_TOLERANCE),
    )
}
