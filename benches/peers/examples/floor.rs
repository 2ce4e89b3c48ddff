//! The least that such a shell can do: bare rustyline, and one bare mlua call for each line.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lua = mlua::Lua::new();
    let add: mlua::Function = lua.load("function(a, b) return a + b end").eval()?;
    let mut editor = rustyline::DefaultEditor::new()?;
    while let Ok(line) = editor.readline("B$ ") {
        let mut numbers = line.split_whitespace().filter_map(|word| word.parse::<i64>().ok());
        if let (Some(a), Some(b)) = (numbers.next(), numbers.next()) {
            println!("{}", add.call::<i64>((a, b))?);
        }
    }
    Ok(())
}
