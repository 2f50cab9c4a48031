//! The crate's files import one way, and only a kind's own module names it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module's path below the crate's root.
type Module = Vec<String>;

/// The code of each file under `folder`, without its comments.
fn files(folder: &Path, module: &Module) -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own = [module.clone(), if ["mod", "lib"].contains(&name) { vec![] } else { vec![name.into()] }].concat();
        if path.is_dir() {
            found.extend(files(&path, &own));
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            found
                .insert(own, text.lines().filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n"));
        }
    }
    found
}

/// Every path in the code, with `a::{b, c}` written out.
fn paths(code: &str) -> Vec<Module> {
    let spaced = ["::", "{", "}"].iter().fold(code.to_string(), |code, sign| code.replace(sign, &format!(" {sign} ")));
    let words = spaced.split(|letter: char| !(letter.is_alphanumeric() || "_:{}".contains(letter)));
    let (mut found, mut open, mut path, mut is_joined) = (Vec::new(), Vec::<Module>::new(), Module::new(), false);
    for word in words.filter(|word| !word.is_empty()) {
        match word {
            "::" => {}
            "{" => open.push(if is_joined { std::mem::take(&mut path) } else { vec![] }),
            "}" => drop(open.pop()),
            _ if is_joined => path.push(word.into()),
            _ => found.push(std::mem::replace(
                &mut path,
                [open.last().cloned().unwrap_or_default(), vec![word.into()]].concat(),
            )),
        }
        is_joined = word == "::";
    }
    found.into_iter().chain([path]).filter(|path| path.len() > 1).collect()
}

fn imports(files: &BTreeMap<Module, String>) -> BTreeMap<Module, BTreeSet<Module>> {
    let of_file = |(module, code): (&Module, &String)| {
        let file = |path: Module| {
            let ups = path.iter().take_while(|step| *step == "super").count();
            let (base, skipped) = if path[0] == "crate" { (0, 1) } else { (module.len() - ups, ups) };
            let whole = [&module[..base], &path[skipped..]].concat();
            (base..=whole.len()).rev().map(|len| whole[..len].to_vec()).find(|prefix| files.contains_key(prefix))
        };
        // `pub(super)` and `pub(crate)` are one word long, and so are not paths.
        (module.clone(), paths(code).into_iter().filter_map(file).filter(|other| other != module).collect())
    };
    files.iter().map(of_file).collect()
}

/// The files that are on a cycle.
fn circular(files: &BTreeMap<Module, String>) -> Vec<String> {
    let mut left = imports(files);
    for _ in 0..files.len() {
        let (kept, imported): (BTreeSet<_>, BTreeSet<_>) =
            (left.keys().cloned().collect(), left.values().flatten().cloned().collect());
        left.retain(|module, others| imported.contains(module) && !others.is_disjoint(&kept));
    }
    left.into_keys().map(|module| module.join("::")).collect()
}

#[test]
fn no_file_imports_itself_directly_or_through_others() {
    let toy = [("a", "use b::B;"), ("a/b", "use super::{A, c::C};"), ("a/c", ""), ("d", "fn f() { crate::a::g() }")];
    let toy = toy.map(|(path, code)| (path.split('/').map(String::from).collect(), code.to_string()));
    assert_eq!(circular(&toy.into()), ["a", "a::b"]);
    assert_eq!(circular(&files(Path::new("src"), &vec![])), [""; 0]);
}

#[test]
fn methods_and_analyses_name_no_kind() {
    let names_a_kind =
        |code: &str| paths(code).iter().any(|path| ["Data", "Kind", "TestDesign"].contains(&path[0].as_str()));
    assert!(names_a_kind("matches!(data, Data::Life(_))"));
    for (module, code) in files(Path::new("src"), &vec![]) {
        let is_general = module
            .first()
            .is_some_and(|floor| ["evidence", "study", "methods", "measures", "analysis"].contains(&floor.as_str()));
        assert!(!(is_general && names_a_kind(&code)), "{module:?}");
    }
}
