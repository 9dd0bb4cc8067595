//! The bundled knowledge base is compiled in, so a change to it needs a rebuild.

fn main() {
    println!("cargo::rerun-if-changed=kb");
}
