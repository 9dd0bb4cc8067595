//! Everything that a key can do.
//!
//! Each key is declared once, in [`BINDINGS`]. The footer, the palette, the help page and
//! `docs/keys.md` are all made from that table.

/// What the user asked for.
///
/// Many actions are shared between screens, and each screen gives them its own meaning: `Remove`
/// bans a component in Compose and deletes a record in Catalog. [`BINDINGS`] has each meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    // These mean the same everywhere.
    Go(Screen),
    Help,
    Palette,
    Find,
    Briefs,
    NewBrief,
    Undo,
    Redo,
    SaveReport,
    OpenReport,
    PrintReport,
    PageSetup,
    Import,
    Back,
    Quit,
    Suspend,
    Redraw,

    // These move through a list, or act on the item under the cursor.
    Move(Move),
    Open,
    Toggle,
    Next,
    Previous,
    NextPane,
    PreviousPane,
    More,
    Fewer,
    Search,
    Add,
    Remove,
    Clear,
    Save,
    Edit,
    EditText,
    Why,

    // These belong to the screens that show variants.
    SolveAgain,
    Repair,
    Repairs,
    View,
    Zoom,
    Quality,
    ShowInCatalog,
    Distance,
    Differences,
    Weights,
    Kernel,
    NameKernel,
    Colourway,
    ChooseYAxis,
    ChooseXAxis,

    // These belong to the catalog screen.
    Kinds,
    Copy,
    Rename,
    Sort,
    Filter,
    Drawing,
    Attach,
    Compose,

    // These belong to dialogs.
    Complete,
    ReadAgain,
}

/// A movement of a cursor, or of the view of a long text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
}

/// A tab of the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    Compose,
    Compare,
    Series,
    Colours,
    Tradeoff,
    Catalog,
    Check,
}

impl Screen {
    /// In the order of their tabs.
    pub const ALL: [Screen; 7] = {
        use Screen::*;
        [Compose, Compare, Series, Colours, Tradeoff, Catalog, Check]
    };

    pub fn title(self) -> &'static str {
        match self {
            Screen::Compose => "Compose",
            Screen::Compare => "Compare",
            Screen::Series => "Series",
            Screen::Colours => "Colours",
            Screen::Tradeoff => "Trade-off",
            Screen::Catalog => "Catalog",
            Screen::Check => "Check",
        }
    }
}

/// A pane of the compose screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Parts,
    Brief,
    Rules,
}

impl Pane {
    pub const ALL: [Pane; 3] = [Pane::Parts, Pane::Brief, Pane::Rules];
}

/// Where a key applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyContext {
    /// On every screen, while no dialog is open.
    Anywhere,
    /// Wherever there is a list to move through or a text to scroll.
    Lists,
    Screen(Screen),
    Pane(Pane),
    /// In a dialog that shows a text or asks a question.
    Page,
    /// In a dialog with a list to choose from or a line to type.
    Choice,
    Form,
}

impl KeyContext {
    /// The heading over its keys in the help page and the manual.
    pub fn title(self) -> &'static str {
        match self {
            KeyContext::Anywhere => "Anywhere",
            KeyContext::Lists => "Moving",
            KeyContext::Screen(screen) => screen.title(),
            KeyContext::Pane(Pane::Parts) => "Parts",
            KeyContext::Pane(Pane::Brief) => "Brief",
            KeyContext::Pane(Pane::Rules) => "Rules",
            KeyContext::Page => "Pages and questions",
            KeyContext::Choice => "Choosing and typing",
            KeyContext::Form => "Forms",
        }
    }
}

/// One row of [`BINDINGS`]: an action, its keys and its descriptions.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The names of its keys, separated by spaces.
    pub keys: &'static str,
    pub action: Action,
    /// A word or two for the footer. If it is empty, the footer leaves the binding out.
    pub label: &'static str,
    /// A line for the help page, the palette and the manual.
    pub help: &'static str,
}

impl Binding {
    pub fn key_names(&self) -> impl Iterator<Item = &'static str> {
        self.keys.split(' ')
    }

    /// The key to name where there is room for only one.
    pub fn first_key(&self) -> &'static str {
        self.key_names().next().unwrap_or_default()
    }
}

/// Declares [`BINDINGS`]. Each row is `keys, action, footer label, help;`.
macro_rules! bindings {
    ($($context:expr => { $($keys:literal, $action:expr, $label:literal, $help:literal;)+ })+) => {
        /// Each context with its keys, the most useful first.
        pub const BINDINGS: &[(KeyContext, &[Binding])] = {
            use Action as A;
            &[$(($context, &[
                $(Binding { keys: $keys, action: $action, label: $label, help: $help },)+
            ]),)+]
        };
    };
}

bindings! {
    KeyContext::Anywhere => {
        "1", A::Go(Screen::Compose), "", "Compose: pin and ban parts, set limits and floors";
        "2", A::Go(Screen::Compare), "", "Compare variants side by side";
        "3", A::Go(Screen::Series), "", "Series: models on one kernel";
        "4", A::Go(Screen::Colours), "", "Colours: colourways for the variant";
        "5", A::Go(Screen::Tradeoff), "", "Trade-off between two figures";
        "6", A::Go(Screen::Catalog), "", "Catalog: browse and edit every record";
        "7", A::Go(Screen::Check), "", "Check the knowledge base for faults";
        "b", A::Briefs, "briefs", "Open another brief";
        "N", A::NewBrief, "", "Start a new brief";
        "r", A::SaveReport, "report", "Save or export a report of what is on screen";
        "o", A::OpenReport, "", "Open a report of what is on screen in a viewer";
        "P", A::PrintReport, "", "Print a report of what is on screen";
        "O", A::PageSetup, "", "Set the paper of reports, and colour or black and white";
        "i", A::Import, "", "Import a sheet, body, palette or knowledge base";
        "u", A::Undo, "undo", "Undo the last change";
        "U Ctrl-R", A::Redo, "", "Redo the change that was undone";
        "Ctrl-F", A::Find, "", "Find any record";
        ": Ctrl-P", A::Palette, "commands", "Find a command by name";
        "? F1", A::Help, "", "Show the keys and marks";
        "Esc", A::Back, "", "Clear the search, stop solving, or go back";
        "Ctrl-Z", A::Suspend, "", "Suspend to the shell";
        "Ctrl-L", A::Redraw, "", "Draw the screen again";
        "q Ctrl-C", A::Quit, "quit", "Quit; every change is already kept";
    }
    KeyContext::Lists => {
        "↑ k", A::Move(Move::Up), "", "Up";
        "↓ j", A::Move(Move::Down), "", "Down";
        "← h", A::Move(Move::Left), "", "Left, or close a group";
        "→ l", A::Move(Move::Right), "", "Right, or open a group";
        "PgUp Ctrl-U", A::Move(Move::PageUp), "", "A page up";
        "PgDn Ctrl-D", A::Move(Move::PageDown), "", "A page down";
        "Home g", A::Move(Move::First), "", "To the first";
        "End G", A::Move(Move::Last), "", "To the last";
    }
    KeyContext::Screen(Screen::Compose) => {
        "f", A::Repair, "repair", "Apply the cheapest repair to an impossible brief";
        "F", A::Repairs, "other repairs", "Choose among the repairs";
        "R", A::SolveAgain, "solve again", "Solve again after a search was stopped";
        "Tab", A::NextPane, "pane", "Next pane: parts, brief, rules";
        "Shift-Tab", A::PreviousPane, "", "Previous pane";
        "]", A::Next, "variant", "Show the next variant";
        "[", A::Previous, "", "Show the previous variant";
        "s", A::Save, "save", "Save the variant";
        "a", A::Add, "garments", "Pick the garments";
        "v", A::View, "view", "Change the view: front, front and back, figure";
        "z", A::Zoom, "zoom", "Fill the screen with the sketch";
        "Q", A::Quality, "quality", "Show the variant's quality profile";
        "K", A::Kernel, "", "Pin a kernel, named or suggested";
        "n", A::NameKernel, "", "Name the variant's kernel and keep it";
        "E", A::Edit, "", "Edit the whole brief in a form";
        "e", A::EditText, "", "Edit the brief's text in your editor";
    }
    KeyContext::Pane(Pane::Parts) => {
        "Enter", A::Open, "open", "Open or close the group; pin the component";
        "Space p", A::Toggle, "pin", "Pin or unpin the component";
        "x Delete", A::Remove, "ban", "Ban the component, or lift its ban";
        "w", A::Why, "why", "Why it is forced or excluded, or what choosing it would do";
        "/", A::Search, "search", "Search the parts";
        "X", A::Clear, "", "Lift all pins and bans";
        "c", A::ShowInCatalog, "", "Show the part in the catalog";
    }
    KeyContext::Pane(Pane::Brief) => {
        "Enter Space", A::Open, "change", "Change the limit, floor or choice";
        "+ =", A::More, "raise", "Raise the limit or floor a step";
        "-", A::Fewer, "lower", "Lower the limit or floor a step";
        "x Delete", A::Remove, "remove", "Remove the limit, floor or choice";
    }
    KeyContext::Pane(Pane::Rules) => {
        "Enter", A::Open, "weight", "Set the rule's weight for this brief";
        "Space x", A::Toggle, "on/off", "Switch the rule off or on for this brief";
        "+ =", A::More, "heavier", "Make the rule weigh more";
        "-", A::Fewer, "", "Make the rule weigh less";
        "/", A::Search, "search", "Search the rules";
        "c", A::ShowInCatalog, "", "Show the rule in the catalog";
    }
    KeyContext::Screen(Screen::Compare) => {
        "d", A::Differences, "differences", "Show only the differences, or everything";
        "+ =", A::More, "more", "Compare one more fresh variant";
        "-", A::Fewer, "", "Compare one fresh variant fewer";
        "a", A::Add, "add saved", "Pick saved variants to compare";
        "w", A::Weights, "weights", "Set the weights of the ranking";
        "s", A::Save, "save", "Save the variant";
        "Enter", A::Open, "open", "Open the variant in Compose";
        "D", A::Distance, "distance", "Set in how many details fresh variants differ";
        "x Delete", A::Remove, "", "Take the saved variant out of the comparison";
        "v", A::View, "", "Change the view: front, front and back, figure";
        "Q", A::Quality, "", "Show the variant's quality profile";
    }
    KeyContext::Screen(Screen::Series) => {
        "+ =", A::More, "more", "One model more";
        "-", A::Fewer, "fewer", "One model fewer";
        "Space p", A::Toggle, "keep", "Keep the model while the others are solved again";
        "K", A::Kernel, "kernel", "Pin a kernel, named or suggested";
        "c", A::Colourway, "colourways", "Set how many colourways the series comes in";
        "R", A::SolveAgain, "re-solve", "Replace every model that is not kept";
        "x Delete", A::Remove, "replace", "Replace this model alone";
        "X", A::Clear, "", "Forget which models were kept or replaced";
        "D", A::Distance, "distance", "Set in how many details any two models differ";
        "E", A::Edit, "limits", "Set limits on the whole series";
        "s", A::Save, "save", "Save every model";
        "]", A::Next, "", "Show the next colourway";
        "[", A::Previous, "", "Show the previous colourway";
        "Enter", A::Open, "open", "Open the model in Compose";
        "n", A::NameKernel, "", "Name the series' kernel and keep it";
        "Q", A::Quality, "", "Show what the series shares";
        "v", A::View, "", "Change the view: front, front and back, figure";
    }
    KeyContext::Screen(Screen::Colours) => {
        "Enter Space", A::Toggle, "use", "Use the colourway in sketches and reports, or stop";
        "p", A::Colourway, "pin colour", "Pin the colour of one zone";
        "E", A::Edit, "scheme", "Set the palette, scheme, contrast and most colours";
        "s", A::Save, "save", "Save the variant with the colourways in use";
        "+ =", A::More, "more", "Offer one colourway more";
        "-", A::Fewer, "", "Offer one colourway fewer";
        "v", A::View, "view", "Change the view: front, front and back, figure";
    }
    KeyContext::Screen(Screen::Tradeoff) => {
        "Enter", A::Open, "open", "Open the point's variant in Compose";
        "x", A::ChooseXAxis, "across", "Choose the figure that runs across";
        "y", A::ChooseYAxis, "up", "Choose the figure that runs up";
        "Space", A::Toggle, "past limits", "Run on past the brief's own limits, or not";
        "s", A::Save, "save", "Save the point's variant";
        "R", A::SolveAgain, "", "Search again after a search was stopped";
        "v", A::View, "", "Change the view: front, front and back, figure";
    }
    KeyContext::Screen(Screen::Catalog) => {
        "Tab", A::NextPane, "kind", "Next kind of record (also →)";
        "Shift-Tab", A::PreviousPane, "", "Previous kind of record (also ←)";
        "/", A::Search, "search", "Search the records of this kind";
        "Enter E", A::Edit, "edit", "Edit the record in a form";
        "B", A::Compose, "compose", "Compose with this brief, saved variant, kernel or body";
        "Space", A::Toggle, "compare", "Put the saved variant in the comparison, or take it out";
        "n a", A::Add, "new", "Create a record";
        "c", A::Copy, "copy", "Copy the record, and a component's drawing with it";
        "D", A::Drawing, "drawing", "Edit the component's drawing, or start one";
        "d Delete", A::Remove, "delete", "Delete the record";
        "w", A::Why, "where used", "Show where the record is used";
        "R", A::Rename, "rename", "Rename the record's id, everywhere";
        "s", A::Sort, "sort", "Sort by a column";
        "f", A::Filter, "filter", "Filter by a column";
        "e", A::EditText, "", "Edit the record's text in your editor";
        "A", A::Attach, "", "Attach a picture to the component or saved variant";
        "K", A::Kinds, "", "Choose the kind of record from a list";
        "Q", A::Quality, "", "Read the whole record";
        "v", A::View, "", "Change the preview: another garment, view or picture";
        "z", A::Zoom, "", "Fill the screen with the preview";
    }
    KeyContext::Screen(Screen::Check) => {
        "Enter", A::Open, "open", "Show the record at fault";
        "E", A::Edit, "edit", "Edit the record at fault in a form";
        "w", A::Why, "why", "Read the whole cause";
    }
    KeyContext::Page => {
        "Enter y", A::Open, "", "Yes";
        "Esc n q ? Ctrl-C", A::Back, "", "No, or close";
        "r", A::ReadAgain, "", "In the preview of an import, read the file in another code page, unit or decimal mark";
    }
    KeyContext::Choice => {
        "Enter", A::Open, "", "Accept";
        "Space", A::Toggle, "", "Tick or untick, where several may be chosen";
        "Tab", A::Complete, "", "Complete a file's name";
        "↑ Ctrl-P", A::Move(Move::Up), "", "Up";
        "↓ Ctrl-N", A::Move(Move::Down), "", "Down";
        "PgUp", A::Move(Move::PageUp), "", "A page up";
        "PgDn", A::Move(Move::PageDown), "", "A page down";
        "Esc Ctrl-C", A::Back, "", "Cancel";
    }
    KeyContext::Form => {
        "Ctrl-S F2", A::Save, "", "Save the record";
        "Tab", A::Complete, "", "Take the offered name, or go to the next field";
        "Ctrl-N", A::Next, "", "Offer the next name";
        "Ctrl-P", A::Previous, "", "Offer the previous name";
        "Enter", A::Open, "", "Go to the next field, add an entry, or start a line of a script";
        "Space", A::Toggle, "", "Change a field that has few values";
        "↑ Shift-Tab", A::Move(Move::Up), "", "Previous line or field";
        "↓", A::Move(Move::Down), "", "Next line or field";
        "PgUp", A::Move(Move::PageUp), "", "Some fields up";
        "PgDn", A::Move(Move::PageDown), "", "Some fields down";
        "Ctrl-X", A::Remove, "", "Empty the field, or remove the entry";
        "Esc Ctrl-C", A::Back, "", "Close, asking first if there are changes";
    }
}

/// The bindings of one context.
pub fn bindings(context: KeyContext) -> &'static [Binding] {
    BINDINGS
        .iter()
        .find(|(listed, _)| *listed == context)
        .map_or(&[], |(_, bindings)| bindings)
}

/// The bindings of each of `contexts` in turn.
pub fn bindings_in(contexts: &[KeyContext]) -> impl Iterator<Item = &'static Binding> {
    contexts.iter().flat_map(|&context| bindings(context))
}

/// What the key called `name` does in the first of `contexts` that binds it.
pub fn action_of(name: &str, contexts: &[KeyContext]) -> Option<Action> {
    bindings_in(contexts)
        .find(|binding| binding.key_names().any(|key| key == name))
        .map(|binding| binding.action)
}
