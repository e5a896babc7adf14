//! Templates for the tests of pages: one from its source text, or a random one from a seed.

use crate::mistakes::Mistakes;
use crate::model::Template;

/// The model, even after a mistake.
pub fn parsed(options: &str, function: &str) -> (Template, Vec<String>) {
    let mut mistakes = Mistakes::default();
    let (options, function) = (options.parse().unwrap(), function.parse().unwrap());
    (crate::parse::template(options, function, &mut mistakes).unwrap(), mistakes.messages())
}

pub fn sound(options: &str, function: &str) -> Template {
    let (template, mistakes) = parsed(options, function);
    assert_eq!(mistakes, [""; 0], "in {function}");
    template
}

/// A template with long names, nested blocks, and links that cross and gather.
pub fn random(seed: u64) -> Template {
    let mut author = Author { state: seed, ..Author::default() };
    let mut signature = String::new();
    for at in 0..author.below(45) {
        let name = author.name("p", at);
        let (ty, is_instance, is_optional) = [
            ("Text", false, false),
            ("Option<Text>", false, true),
            ("Ref<OrganizationOrPersonInOrganizationSelect>", true, false),
            ("Option<Ref<Location>>", true, true),
        ][author.below(4)];
        signature += &format!("{name}: {ty}, ");
        author.optional.extend(is_optional.then(|| name.clone()));
        author.instances.extend((is_instance && !is_optional).then(|| name.clone()));
        author.parameters.push(name);
    }
    let length = 1 + author.below(30);
    let body = author.block(length, 0);
    sound("", &format!("fn random({signature}) {{ {body} }}"))
}

#[derive(Default)]
struct Author {
    state: u64,
    steps: usize,
    parameters: Vec<String>,
    optional: Vec<String>,
    /// Expressions for the instances in scope.
    instances: Vec<String>,
}

impl Author {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn name(&mut self, stem: &str, number: usize) -> String {
        let most = if self.below(8) == 0 { 30 } else { 3 };
        format!(
            "{stem}{number}{}",
            ["_word", "_größe", "_倉庫"][self.below(3)].repeat(self.below(most))
        )
    }

    fn one_of(&mut self, pool: fn(&Self) -> &[String]) -> Option<String> {
        let at = self.below(pool(self).len().max(1));
        pool(self).get(at).cloned()
    }

    fn value(&mut self) -> String {
        let chosen = match self.below(3) {
            0 => self.one_of(|author| &author.instances),
            1 => self.one_of(|author| &author.parameters),
            _ => None,
        };
        chosen.unwrap_or_else(|| format!("{:?}", "a <b> | 'c'\n".repeat(self.below(12))))
    }

    fn block(&mut self, length: usize, depth: usize) -> String {
        let (outer, mut out) = (self.instances.len(), String::new());
        for _ in 0..length {
            out += &match self.one_of(|author| &author.optional) {
                Some(asked) if depth < 3 && self.below(5) == 0 => {
                    let length = self.below(4);
                    format!("if let Some(_) = {asked} {{ {} }}", self.block(length, depth + 1))
                }
                _ => self.step(depth == 0),
            };
        }
        self.instances.truncate(outer);
        out
    }

    fn step(&mut self, may_refer: bool) -> String {
        self.steps += 1;
        let label = self.name("s", self.steps);
        let mark = if may_refer && self.below(3) == 0 { "#[reference]" } else { "" };
        if self.below(2) == 0 {
            let members =
                (0..self.below(5)).filter_map(|_| self.one_of(|author| &author.instances));
            let members = members.collect::<Vec<_>>().join(", ");
            self.instances.push(label.clone());
            return format!(
                "{mark} let {label} = Location {{ alternative_location_representations: \
                 [{members}], ..IGNORE }};"
            );
        }
        let arguments = (0..self.below(12)).map(|at| self.name("a", at) + ": " + &self.value());
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        for at in 0..self.below(4) {
            let reference = self.name("r", at);
            self.instances.push(format!("{label}.{reference}"));
        }
        let callee = self.name("t", 0);
        format!("let {label} = {callee} {{ {arguments} }}; {mark} let {label}_own = {label}.own;")
    }
}
