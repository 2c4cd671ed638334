//! The rules of `docs/architecture.md`, checked against the source.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::Visit;

use crate::support::in_project;

/// Each uses only those before it.
const LAYERS: [&str; 18] = [
    "language",
    "digest",
    "disk",
    "model",
    "parameters",
    "methods",
    "read",
    "rules",
    "journal",
    "settings_file",
    "assessment",
    "assessor",
    "report",
    "register",
    "workflow",
    "desk",
    "cli",
    "fuzzing",
];

type ModulePath = Vec<String>;

/// One source file, without its tests.
#[derive(Default)]
struct Module {
    text: String,
    /// Every path that it names, and the paths that it passes on with `pub use`.
    paths: Vec<ModulePath>,
    exports: Vec<ModulePath>,
    /// The type and the name of each method in its `impl` blocks, other than those of traits.
    methods: Vec<(String, String)>,
    called_methods: BTreeSet<String>,
}

fn leaves(tree: &syn::UseTree, prefix: &[String]) -> Vec<ModulePath> {
    let with = |name: String| [prefix, &[name]].concat();
    match tree {
        syn::UseTree::Path(path) => leaves(&path.tree, &with(path.ident.to_string())),
        syn::UseTree::Group(group) => group.items.iter().flat_map(|item| leaves(item, prefix)).collect(),
        syn::UseTree::Name(syn::UseName { ident }) | syn::UseTree::Rename(syn::UseRename { ident, .. })
            if ident != "self" =>
        {
            vec![with(ident.to_string())]
        }
        syn::UseTree::Glob(_) => vec![with("*".to_owned())],
        _ => vec![prefix.to_vec()],
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let list =
            if matches!(item.vis, syn::Visibility::Inherited) { &mut self.paths } else { &mut self.exports };
        list.extend(leaves(&item.tree, &[]));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }

    fn visit_item_impl(&mut self, block: &syn::ItemImpl) {
        if let (None, syn::Type::Path(owner)) = (&block.trait_, &*block.self_ty) {
            let owner = owner.path.segments.last().unwrap().ident.to_string();
            for item in &block.items {
                if let syn::ImplItem::Fn(method) = item
                    && !matches!(method.vis, syn::Visibility::Inherited)
                {
                    self.methods.push((owner.clone(), method.sig.ident.to_string()));
                }
            }
        }
        syn::visit::visit_item_impl(self, block);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.called_methods.insert(call.method.to_string());
        syn::visit::visit_expr_method_call(self, call);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

fn modules() -> BTreeMap<ModulePath, Module> {
    let source = in_project("src");
    let mut modules = BTreeMap::new();
    for entry in walkdir::WalkDir::new(&source).min_depth(1).into_iter().map(Result::unwrap) {
        let relative = entry.path().strip_prefix(&source).unwrap().to_string_lossy().replace('\\', "/");
        let Some(name) = relative.strip_suffix(".rs") else { continue };
        if ["lib", "main", "disk/faults"].contains(&name) || name.contains("fault_tests") {
            continue;
        }
        let whole = std::fs::read_to_string(entry.path()).unwrap().replace("\r\n", "\n");
        let text = whole.split("#[cfg(test)]\nmod tests").next().unwrap();
        let mut module = Module { text: text.to_owned(), ..Module::default() };
        module.visit_file(&syn::parse_file(text).unwrap());
        modules.insert(name.trim_end_matches("/mod").split('/').map(str::to_owned).collect(), module);
    }
    modules
}

/// The file that defines what `path` names, as seen from the module `from`.
fn resolve(modules: &BTreeMap<ModulePath, Module>, from: &[String], path: &[String]) -> Option<ModulePath> {
    let (first, rest) = path.split_first()?;
    let child = [from, &path[..1]].concat();
    match first.as_str() {
        "crate" => within(modules, &[], rest),
        "super" if rest.first().is_some_and(|next| next == "super") => {
            resolve(modules, &from[..from.len() - 1], rest)
        }
        "super" => within(modules, &from[..from.len() - 1], rest),
        _ if modules.contains_key(&child) => within(modules, &child, rest),
        _ => None,
    }
}

fn within(modules: &BTreeMap<ModulePath, Module>, module: &[String], path: &[String]) -> Option<ModulePath> {
    let Some((name, rest)) = path.split_first() else { return Some(module.to_vec()) };
    let child = [module, &path[..1]].concat();
    if modules.contains_key(&child) {
        return within(modules, &child, rest);
    }
    let exports = &modules.get(module)?.exports;
    if let Some(export) = exports.iter().find(|export| export.last() == Some(name)) {
        return resolve(modules, module, export);
    }
    let defines = |file: &ModulePath| {
        modules[file].text.contains(&format!(" {name} "))
            || modules[file].text.contains(&format!("fn {name}("))
    };
    let globs = exports.iter().filter(|export| export.last().is_some_and(|last| last == "*"));
    let mut files = globs.filter_map(|glob| resolve(modules, module, &glob[..glob.len() - 1]));
    files.find(defines).or(Some(module.to_vec()))
}

/// A method needs no import, so the file that adds one to another file's type is found by the method's name.
/// Each comes with the file that has it and the file of its type. A name that several files use is left out.
fn added_methods(modules: &BTreeMap<ModulePath, Module>) -> Vec<(&str, &ModulePath, ModulePath)> {
    let mut added = Vec::new();
    for (file, module) in modules {
        for (owner, method) in &module.methods {
            let import = module.paths.iter().find(|path| path.last() == Some(owner));
            let Some(home) = import.and_then(|path| resolve(modules, file, path)) else { continue };
            let has_it = |other: &&Module| other.methods.iter().any(|(_, name)| name == method);
            if modules.values().filter(has_it).count() == 1 {
                added.push((method.as_str(), file, home));
            }
        }
    }
    added
}

fn imports() -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
    let modules = modules();
    let added = added_methods(&modules);
    assert!(added.len() > 10);
    let of = |(name, module): (&ModulePath, &Module)| {
        let mut files: Vec<_> =
            module.paths.iter().filter_map(|path| resolve(&modules, name, path)).collect();
        for (method, file, home) in &added {
            if module.called_methods.contains(*method) && (home == name || files.contains(home)) {
                files.push((*file).clone());
            }
        }
        let files = files.into_iter();
        (name.clone(), files.filter(|file| file != name && modules.contains_key(file)).collect())
    };
    modules.iter().map(of).collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let level = |module: &ModulePath| LAYERS.iter().position(|layer| *layer == module[0]).unwrap();
    for (module, used) in imports() {
        for other in used {
            assert!(level(&other) <= level(&module), "{module:?} uses {other:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    assert!(left.values().map(BTreeSet::len).sum::<usize>() > 500);
    // A file that uses none of the rest, or that none of them uses, is in no circle.
    while let Some(free) = left.keys().find(|file| {
        left[*file].iter().all(|used| !left.contains_key(used))
            || left.values().all(|used| !used.contains(*file))
    }) {
        left.remove(&free.clone());
    }
    // Each that is left uses another of them, so a walk ends in a circle.
    let walk = std::iter::successors(left.keys().next(), |file| {
        left[*file].iter().find(|used| left.contains_key(*used))
    });
    assert!(
        left.is_empty(),
        "{:?}",
        walk.skip(left.len()).take(12).map(|file| file.join("::")).collect::<Vec<_>>()
    );
}

#[test]
fn each_outside_concern_has_one_home() {
    let homes = [
        ("fs::", "disk"),
        (".exists()", "disk"),
        (".is_dir()", "disk"),
        ("calamine::", "read"),
        ("rust_xlsxwriter::", "report"),
        ("tera::", "report"),
        ("axum::", "desk"),
        ("clap", "cli"),
        ("io::stdout", "cli"),
    ];
    let flags = ["--out", "--market", "--date", "--reason", "--set", "--add", "--force", "--effective"];
    for (name, module) in
        modules().into_iter().filter(|(name, _)| name.last().is_none_or(|last| last != "tests"))
    {
        for (words, home) in homes.into_iter().chain(flags.map(|flag| (flag, "cli"))) {
            assert!(name[0] == home || !module.text.contains(words), "{name:?} has {words}");
        }
        assert!(name[0] != "methods" || !module.text.contains("Finding"), "{name:?} validates");
    }
}
