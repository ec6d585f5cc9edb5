//! Reads a crate's sources, and finds what each file depends on and which words it uses.
//!
//! Test code is left out. Only paths are seen, so a method call is no dependency, and a name that
//! comes through a glob import counts as defined in the module that the glob names.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, ImplItemFn, Item, ItemUse, Lit, LitStr, Meta, UseTree, Visibility};

/// The segments of a path such as `crate::search::Tree`.
type Path = Vec<String>;

/// The modules of a crate, by their paths from its root.
pub struct Crate {
    modules: BTreeMap<Path, Module>,
}

#[derive(Default)]
pub struct Module {
    /// The file that holds it, relative to `src/`.
    pub file: String,
    pub identifiers: BTreeSet<String>,
    /// Its string literals and the lines of its doc comments.
    pub strings: BTreeSet<String>,
    imports: Vec<Import>,
    /// The paths in its code, apart from `use` declarations.
    paths: BTreeSet<Path>,
    /// The modules that it declares, each with its content if that is written inline.
    children: Vec<(String, Option<Module>)>,
}

struct Import {
    name: String,
    path: Path,
    is_public: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Dependency {
    pub from: String,
    /// The top folder that the path names.
    pub folder: String,
    /// The file that defines the item, at the end of any re-exports.
    pub to: String,
}

impl Crate {
    /// Follows the `mod` declarations from `lib.rs`. `source` gives the text of a file.
    pub fn read(source: &dyn Fn(&str) -> Option<String>) -> Self {
        let load = |file: String| {
            let syntax = syn::parse_file(&source(&file)?);
            let syntax = syntax.unwrap_or_else(|error| panic!("{file}: {error}"));
            let mut module = Module {
                file,
                ..Module::default()
            };
            module.visit_file(&syntax);
            Some(module)
        };
        let mut modules = BTreeMap::new();
        let mut pending = vec![(Path::new(), load("lib.rs".into()).expect("lib.rs"))];
        while let Some((path, mut module)) = pending.pop() {
            for (name, inline) in module.children.drain(..) {
                let path = [path.clone(), vec![name]].concat();
                let stem = path.join("/");
                let child = inline
                    .or_else(|| load(format!("{stem}.rs")))
                    .or_else(|| load(format!("{stem}/mod.rs")));
                pending.push((
                    path,
                    child.unwrap_or_else(|| panic!("no file for the module {stem}")),
                ));
            }
            modules.insert(path, module);
        }
        Self { modules }
    }

    pub fn modules(&self) -> impl Iterator<Item = &Module> {
        self.modules.values()
    }

    /// Declaring a child module or re-exporting from it is no dependency, but using its items is.
    pub fn dependencies(&self) -> BTreeSet<Dependency> {
        let mut dependencies = BTreeSet::new();
        for (here, module) in &self.modules {
            let imported = module.imports.iter().filter_map(|import| {
                let path = self.absolute(here, &import.path)?;
                (!(import.is_public && path.starts_with(here))).then_some(path)
            });
            // A lone name is a local variable, even if a child module has that name too.
            let is_item = |path: &&Path| path.len() > 1 || module.import(&path[0]).is_some();
            let used = module
                .paths
                .iter()
                .filter(is_item)
                .filter_map(|path| self.absolute(here, path));
            for path in imported.chain(used) {
                let to = &self.definer(&path).file;
                if let Some(folder) = path.first().filter(|_| *to != module.file) {
                    let from = module.file.clone();
                    dependencies.insert(Dependency {
                        from,
                        folder: folder.clone(),
                        to: to.clone(),
                    });
                }
            }
        }
        dependencies
    }

    /// The path from the crate's root for one that is written in the module `here`. It is `None`
    /// for another crate's item, or a local one.
    fn absolute(&self, here: &[String], path: &[String]) -> Option<Path> {
        let (first, rest) = path.split_first()?;
        let start = match first.as_str() {
            "crate" => Path::new(),
            "self" => here.to_vec(),
            "super" if rest.first() == Some(first) => {
                return self.absolute(here.split_last()?.1, rest);
            }
            "super" => here.split_last()?.1.to_vec(),
            _ => Some([here, &path[..1]].concat())
                .filter(|child| self.modules.contains_key(child))
                .or_else(|| self.absolute(here, &self.modules[here].import(first)?.path))?,
        };
        Some([&start, rest].concat())
    }

    /// The module that defines the item at an absolute path.
    fn definer(&self, path: &[String]) -> &Module {
        let is_module = |&length: &usize| self.modules.contains_key(&path[..length]);
        let (here, rest) = path.split_at((0..=path.len()).rfind(is_module).unwrap_or_default());
        let module = &self.modules[here];
        let import = rest.first().and_then(|name| module.import(name));
        match import.and_then(|import| self.absolute(here, &import.path)) {
            Some(origin) => self.definer(&[&origin, &rest[1..]].concat()),
            None => module,
        }
    }
}

impl Module {
    fn import(&self, name: &str) -> Option<&Import> {
        // In `use anyhow::anyhow` the first segment is not the name that is imported.
        self.imports
            .iter()
            .find(|import| import.name == name && import.path[0] != name)
    }

    fn add_imports(&mut self, mut path: Path, tree: &UseTree, is_public: bool) {
        let (last, alias) = match tree {
            UseTree::Path(tree) => {
                path.push(tree.ident.to_string());
                return self.add_imports(path, &tree.tree, is_public);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.add_imports(path.clone(), tree, is_public));
            }
            UseTree::Name(tree) => (tree.ident.to_string(), None),
            UseTree::Rename(tree) => (tree.ident.to_string(), Some(tree.rename.to_string())),
            UseTree::Glob(_) => ("self".into(), Some("*".into())),
        };
        if last != "self" {
            path.push(last);
        }
        let name = alias
            .or_else(|| path.last().cloned())
            .expect("an import has a name");
        self.imports.push(Import {
            name,
            path,
            is_public,
        });
    }

    /// Finds the paths and words in the arguments of a macro or an attribute, which syn leaves
    /// unparsed.
    fn scan(&mut self, tokens: TokenStream) {
        let mut paths: Vec<Path> = Vec::new();
        let mut colons = 0;
        for token in tokens {
            let is_colon = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':');
            match token {
                TokenTree::Ident(name) => {
                    self.visit_ident(&name);
                    match paths.last_mut().filter(|_| colons == 2) {
                        Some(path) => path.push(name.to_string()),
                        None => paths.push(vec![name.to_string()]),
                    }
                }
                TokenTree::Literal(literal) => self.visit_lit(&Lit::new(literal)),
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Punct(_) => {}
            }
            colons = if is_colon { colons + 1 } else { 0 };
        }
        self.paths.extend(paths);
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| {
        matches!(
            &attribute.meta,
            Meta::List(list)
                if list.path.is_ident("cfg") && list.tokens.to_string() == "test"
        )
    })
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let attributes: &[Attribute] = match item {
            Item::Const(item) => &item.attrs,
            Item::Enum(item) => &item.attrs,
            Item::Fn(item) => &item.attrs,
            Item::Impl(item) => &item.attrs,
            Item::Mod(item) => &item.attrs,
            Item::Struct(item) => &item.attrs,
            Item::Use(item) => &item.attrs,
            _ => &[],
        };
        match item {
            _ if is_for_tests(attributes) => {}
            Item::Mod(declaration) => {
                let inline = declaration.content.as_ref().map(|(_, items)| {
                    let mut child = Module {
                        file: self.file.clone(),
                        ..Module::default()
                    };
                    items.iter().for_each(|item| child.visit_item(item));
                    child
                });
                self.children.push((declaration.ident.to_string(), inline));
            }
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item_fn(&mut self, method: &ImplItemFn) {
        if !is_for_tests(&method.attrs) {
            visit::visit_impl_item_fn(self, method);
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_imports(
            Path::new(),
            &item.tree,
            !matches!(item.vis, Visibility::Inherited),
        );
        self.visit_use_tree(&item.tree);
    }

    /// The `super` in `pub(super)` is no use of the parent.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.insert(
            path.segments
                .iter()
                .map(|segment| segment.ident.to_string())
                .collect(),
        );
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.scan(call.tokens.clone());
    }

    fn visit_meta_list(&mut self, list: &syn::MetaList) {
        self.scan(list.tokens.clone());
    }

    fn visit_ident(&mut self, name: &Ident) {
        self.identifiers.insert(name.to_string());
    }

    fn visit_lit_str(&mut self, text: &LitStr) {
        self.strings.insert(text.value());
    }
}
