//! The statements of a path: `let`, instances, calls and optional blocks.

use super::{attributes, bare, signature};
use crate::mistakes::Mistakes;
use crate::model::{
    Assignment, Body, Extent, Imports, Item, Parameter, Reference, Source, Step, Target, Value,
    plain,
};
use crate::schema::{TypeId, UNKNOWN};
use plcs_base::parameters::ParameterSet;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Block, Expr, ExprStruct, FnArg, Ident, Local, Member, Pat, ReturnType, Signature, Stmt};

/// The description counts them in a byte.
const MOST_REFERENCES: usize = 255;

const DECLARATIVE: &str = "a path holds only instances (`Location { .. }`), calls \
                           (`assigning_time { .. }`), `let`, `if let Some(..)`, `for` and `push`, so do the rest \
                           in the code that calls the template";

const NAME_ONE: &str = "add `.` and the name of one of its references after the call";

pub struct Reader<'a> {
    pub parameters: &'a [Parameter],
    pub mistakes: &'a mut Mistakes,
    pub body: Body,
    /// The names in scope, innermost last.
    pub scope: Vec<(String, Binding)>,
    /// The names of the optional blocks that have ended.
    pub ended: Vec<String>,
    pub guard: ParameterSet,
    /// The list of the loop that it is in.
    pub looping: Option<usize>,
    /// The names of the aggregates that something is pushed to, each after that of its instance.
    pub pushed: Vec<[String; 2]>,
    /// The name that the step being read is bound to.
    pub label: Option<Ident>,
    pub items: Vec<Item>,
    /// The doc comments that wait for the next step.
    pub comments: Vec<String>,
}

#[derive(Clone)]
pub enum Binding {
    Value(Source),
    Call(usize),
}

/// `unparsed` has the tokens of a body that is not Rust. `block` then has only what could be made out of them.
pub fn body(
    signature: &Signature,
    block: &Block,
    unparsed: Option<TokenStream>,
    parameters: &[Parameter],
    imports: Imports,
    mistakes: &mut Mistakes,
) -> Body {
    let mut reader = Reader {
        parameters,
        mistakes,
        body: Body { imports, ..Body::default() },
        scope: Vec::new(),
        ended: Vec::new(),
        guard: ParameterSet::EMPTY,
        looping: None,
        pushed: pushed_to(block.to_token_stream()),
        label: None,
        items: Vec::new(),
        comments: Vec::new(),
    };
    // The names of parameters that were refused stay in scope, behind the others.
    for input in &signature.inputs {
        if let FnArg::Typed(typed) = input {
            reader.bind_as_broken(typed.pat.to_token_stream());
        }
    }
    reader.body.mentioned.clear();
    let named =
        |(at, p): (usize, &Parameter)| (plain(&p.ident), Binding::Value(Source::Parameter(at)));
    reader
        .scope
        .extend(parameters.iter().enumerate().filter(|(_, p)| p.outer.is_none()).map(named));
    if let Some(tokens) = unparsed {
        reader.scope.push((super::recovery::STAND_IN.to_owned(), Binding::Value(Source::Broken)));
        reader.mention(tokens);
        reader.body.mentioned.extend(parameters.iter().map(|parameter| plain(&parameter.ident)));
    }
    let returns = matches!(signature.output, ReturnType::Type(..));
    for statement in &block.stmts {
        match statement {
            // The return type has been refused already.
            Stmt::Expr(value, None)
                if returns
                    && !matches!(value, Expr::Struct(_) | Expr::If(_) | Expr::ForLoop(_)) =>
            {
                reader.mention(value.to_token_stream());
            }
            _ => reader.statement(statement),
        }
    }
    Body { layout: reader.items, ..reader.body }
}

impl Reader<'_> {
    /// An instance or a call.
    pub fn step(&mut self, expression: &ExprStruct) -> Binding {
        attributes::refuse_others(&expression.attrs, "", self.mistakes);
        self.comment(&expression.attrs);
        let comment = std::mem::take(&mut self.comments).join("\n");
        let (mut fields, label) = (Vec::new(), self.label.take());
        for field in &expression.fields {
            attributes::refuse_others(&field.attrs, "", self.mistakes);
            match &field.member {
                Member::Named(name)
                    if fields.iter().all(|&(other, _)| plain(other) != plain(name)) =>
                {
                    fields.push((name, &field.expr))
                }
                Member::Named(name) => {
                    self.mention(field.expr.to_token_stream());
                    self.mistakes
                        .add(name, format!("`{}` is given twice; remove one", plain(name)));
                }
                Member::Unnamed(_) => {
                    self.refuse(field, "attributes and arguments are given by name")
                }
            }
        }
        let name = expression
            .path
            .segments
            .last()
            .map(|segment| plain(&segment.ident))
            .unwrap_or_default();
        let is_entity = name.starts_with(char::is_uppercase);
        let (target, mut values) = if is_entity {
            self.entity(expression, label.as_ref(), &fields)
        } else {
            self.call(expression, &fields)
        };
        let spread = expression.dot2_token.filter(|_| !is_entity).map(|_| values.len());
        if spread.is_some() {
            self.spread(expression, &mut values);
        }
        let at = self.body.steps.len();
        let binding = match target {
            Target::Entity { .. } => Binding::Value(Source::Made(at)),
            Target::Call(_) => Binding::Call(at),
            Target::Broken => Binding::Value(Source::Broken),
        };
        self.body.steps.push(Step {
            guard: self.guard,
            label,
            comment,
            spread,
            shared: 0,
            extent: Extent::of(&expression.path),
            target,
            values,
            takes: Vec::new(),
        });
        self.items.push(Item::Step(at));
        binding
    }

    pub fn comment(&mut self, attributes: &[syn::Attribute]) {
        self.comments
            .extend(Some(attributes::description(attributes)).filter(|text| !text.is_empty()));
    }

    fn call(
        &mut self,
        expression: &ExprStruct,
        fields: &[(&Ident, &Expr)],
    ) -> (Target, Vec<Assignment>) {
        let values = fields
            .iter()
            .map(|&(name, value)| Assignment {
                name: name.clone(),
                value: self.value(value),
                ty: UNKNOWN,
            })
            .collect();
        (Target::Call(expression.path.clone()), values)
    }

    /// `..date` in a call: gives each part that is not given by name.
    fn spread(&mut self, expression: &ExprStruct, values: &mut Vec<Assignment>) {
        let (dots, rest) = (&expression.dot2_token, expression.rest.as_deref());
        let is_ignore =
            matches!(rest.map(bare), Some(Expr::Path(path)) if path.path.is_ident("IGNORE"));
        let message = match rest.filter(|_| !is_ignore).map(|rest| self.value(rest)) {
            Some(Value { source: Source::Parameter(at), extent })
                if !self.parameters[at].parts().is_empty() =>
            {
                for (part, declared) in
                    self.parameters[at].parts().zip(plcs_base::dates::parts(self.parameters[at].ty))
                {
                    if values.iter().all(|given| plain(&given.name) != declared.name) {
                        let value = Value { source: Source::Parameter(part), extent };
                        values.push(Assignment {
                            name: Ident::new(declared.name, extent.0),
                            value,
                            ty: UNKNOWN,
                        });
                    }
                }
                return;
            }
            Some(Value { source: Source::Broken, .. }) => return,
            Some(_) => {
                "in a call, only a `Date` or a `Timestamp` can follow `..`; give this value by name"
            }
            None => "`..IGNORE` is for entities; a call leaves out what it does not give",
        };
        self.refuse(quote::quote!(#dots #rest), message);
    }

    pub fn statement(&mut self, statement: &Stmt) {
        let not_declarative = format!("this statement is not declarative; {DECLARATIVE}");
        let expression = match statement {
            Stmt::Local(local) => return self.binding(local),
            Stmt::Expr(expression, _) => bare(expression),
            _ => return self.refuse(statement, not_declarative),
        };
        match expression {
            Expr::Struct(expression) => drop(self.step(expression)),
            Expr::If(block) => self.optional_block(block),
            Expr::ForLoop(each) => self.for_loop(each),
            Expr::MethodCall(call) if call.method == "push" => self.push(call),
            // A `let` that came as the `$stmt` of a `macro_rules!`.
            Expr::Let(binding) => match syn::parse2(quote::quote!(#binding;)) {
                Ok(Stmt::Local(local)) => self.binding(&local),
                _ => self.refuse(statement, not_declarative),
            },
            // A stray `;`.
            Expr::Verbatim(tokens) if tokens.is_empty() => {}
            Expr::Path(path)
                if path
                    .path
                    .get_ident()
                    .is_some_and(|name| plain(name).starts_with(char::is_uppercase)) =>
            {
                let name = path.to_token_stream();
                self.refuse(
                    path,
                    format!(
                        "an instance has its attributes in braces; write `{name} {{ ..IGNORE }}`"
                    ),
                );
            }
            _ => {
                let message = self.call_in_parentheses(expression).unwrap_or(not_declarative);
                self.refuse(statement, message);
            }
        }
    }

    fn binding(&mut self, local: &Local) {
        attributes::refuse_others(&local.attrs, "reference", self.mistakes);
        let reference = local.attrs.iter().find(|attribute| attribute.path().is_ident("reference"));
        if reference.is_none() {
            self.comment(&local.attrs);
        }
        let (pattern, stated) = match &local.pat {
            Pat::Type(typed) => (
                &*typed.pat,
                signature::value_type(&typed.ty, &mut self.body.imports, self.mistakes),
            ),
            pattern => (pattern, UNKNOWN),
        };
        let ident = match pattern {
            Pat::Ident(name) if name.ident == "self" => {
                return self.broken_binding(
                    local,
                    pattern,
                    "`self` is a keyword; choose another name",
                );
            }
            Pat::Ident(name) => {
                if name.mutability.is_some() || name.by_ref.is_some() || name.subpat.is_some() {
                    let message =
                        format!("a name in a path never changes; write `let {}`", name.ident);
                    self.mistakes.add(name, message);
                }
                Some(&name.ident)
            }
            Pat::Wild(_) => None,
            _ => {
                return self.broken_binding(
                    local,
                    pattern,
                    "a `let` in a path binds one name; write a `let` for each",
                );
            }
        };
        let Some(init) = local.init.as_ref().filter(|init| init.diverge.is_none()) else {
            return self.broken_binding(local, pattern, "a `let` in a path is `let name = ...;`");
        };
        let binding = match bare(&init.expr) {
            Expr::Struct(expression) => {
                self.label = ident.cloned();
                self.step(expression)
            }
            Expr::Path(path) if path.path.get_ident().is_some_and(|name| name != "None") => {
                self.look_up(&path.path.segments[0].ident)
            }
            expression => Binding::Value(self.value(expression).source),
        };
        match &binding {
            _ if stated == UNKNOWN => {}
            Binding::Value(source) => {
                let value = Value { source: source.clone(), extent: Extent::of(&init.expr) };
                self.body.annotations.push((value, stated));
            }
            Binding::Call(_) if reference.is_some() => {}
            Binding::Call(_) => {
                self.mistakes.add(&init.expr, format!("a whole call has no type; {NAME_ONE}"))
            }
        }
        match (reference, ident) {
            (Some(_), Some(ident)) => self.reference(local, ident, &binding, stated),
            (Some(attribute), None) => {
                self.mistakes.add(attribute, "a reference needs a name; replace the `_`")
            }
            (None, _) => {}
        }
        self.scope.extend(ident.map(|ident| (plain(ident), binding)));
    }

    /// Whatever names the pattern has are bound, so that their uses stay quiet.
    fn broken_binding(&mut self, local: &Local, pattern: &Pat, message: &str) {
        self.mention(local.to_token_stream());
        self.bind_as_broken(pattern.to_token_stream());
        self.mistakes.add(pattern, message);
    }

    fn reference(&mut self, local: &Local, ident: &Ident, binding: &Binding, stated: TypeId) {
        let name = attributes::reference_name(&local.attrs, self.mistakes)
            .map_or_else(|| plain(ident), |name| attributes::notation_name(&name, self.mistakes));
        if self.body.references.iter().any(|other| other.name.eq_ignore_ascii_case(&name)) {
            return self
                .mistakes
                .add(ident, format!("there is a reference `{name}` already; rename one"));
        }
        if self.body.references.len() == MOST_REFERENCES {
            let message = format!("a template has at most {MOST_REFERENCES} references; split it");
            return self.mistakes.add(ident, message);
        }
        let source = match binding {
            Binding::Value(source @ (Source::Made(_) | Source::Taken(..) | Source::Broken)) => {
                Ok(source.clone())
            }
            &Binding::Call(step) => {
                self.body.wholes.push((step, plain(ident), Extent::of(ident)));
                Ok(Source::Broken)
            }
            Binding::Value(_) => Err("a reference hands back an instance that the path makes, \
                                      not a parameter or a literal; remove `#[reference]`"
                .to_owned()),
        };
        let source = source.and_then(|source| match source.step().map(|step| self.body.steps[step].guard) {
            _ if self.looping.is_some() => Err(format!("the reference `{name}` is bound in a loop, so a call would have many; remove `#[reference]`")),
            Some(guard) if guard != self.guard => Err(format!("this instance is made outside the block; bind the reference `{name}` there")),
            _ => Ok(source),
        });
        let source =
            source.map_err(|message| self.mistakes.add(ident, message)).unwrap_or(Source::Broken);
        let ty = match source {
            Source::Made(step) if stated == UNKNOWN => match self.body.steps[step].target {
                Target::Entity { id, .. } => id,
                _ => UNKNOWN,
            },
            _ => stated,
        };
        self.body.references.push(Reference {
            ident: ident.clone(),
            name,
            source,
            ty,
            guard: self.guard,
            description: attributes::description(&local.attrs),
        });
    }
}

/// The two names before each `.push` of a body.
fn pushed_to(tokens: TokenStream) -> Vec<[String; 2]> {
    let tokens: Vec<proc_macro2::TokenTree> = tokens.into_iter().collect();
    let own = tokens.windows(5).filter_map(|five| match five {
        [
            proc_macro2::TokenTree::Ident(holder),
            _,
            proc_macro2::TokenTree::Ident(name),
            _,
            proc_macro2::TokenTree::Ident(push),
        ] if push == "push" => Some([holder, name].map(plain)),
        _ => None,
    });
    let inner = tokens.iter().flat_map(|token| {
        if let proc_macro2::TokenTree::Group(group) = token {
            pushed_to(group.stream())
        } else {
            Vec::new()
        }
    });
    own.chain(inner).collect()
}
