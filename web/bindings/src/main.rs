//! Does the work of the `wasm-bindgen` command for web/build: turns a compiled module into one that a
//! page can load, with its JavaScript.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("usage: hiernav-bindings MODULE FOLDER".into());
    };
    Ok(Bindgen::new().input_path(module).web(true)?.remove_name_section(true).generate(folder)?)
}
