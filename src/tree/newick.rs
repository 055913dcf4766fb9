//! Trees as Newick text, such as `((1,2),3);`.

use std::fmt;
use std::str::FromStr;

use super::{Cluster, Disk, Tree};

/// Why a text is not a tree over the disks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct NewickError(#[from] ErrorKind);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum ErrorKind {
    #[error("expected {expected} at character {at}; a tree looks like ((1,2),3);")]
    Syntax { expected: &'static str, at: usize },
    #[error("the group that ends at character {at} has {parts} parts; bracket them two at a time")]
    NotBinary { parts: usize, at: usize },
    #[error("there is no disk {name:?}; use a number from 1 to {disks}, or a label")]
    Unknown { name: String, disks: usize },
    #[error("several disks have the label {0:?}; use their numbers")]
    Ambiguous(String),
    #[error("disk {0} appears twice; name every disk once")]
    Repeated(Disk),
    #[error("disk {0} is missing; name every disk once")]
    Missing(Disk),
}

/// A tree as written: names and brackets in post-order.
enum Item {
    Name(String),
    Join,
}

struct Reader {
    text: Vec<char>,
    at: usize,
}

impl Reader {
    fn expected(&self, expected: &'static str) -> ErrorKind {
        ErrorKind::Syntax { expected, at: self.at + 1 }
    }

    /// The next character that is not white space or in a `[comment]`.
    fn peek(&mut self) -> Option<char> {
        loop {
            let next = *self.text.get(self.at)?;
            let rest = &self.text[self.at..];
            match next {
                '[' => match rest.iter().position(|&c| c == ']') {
                    Some(length) => self.at += length + 1,
                    None => return Some(next),
                },
                _ if next.is_whitespace() => self.at += 1,
                _ => return Some(next),
            }
        }
    }

    fn take(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    /// A quoted name, in which a doubled quote stands for one, or a bare one, which may be empty.
    fn word(&mut self) -> Result<String, ErrorKind> {
        let mut word = String::new();
        let Some(quote @ ('\'' | '"')) = self.peek() else {
            word.extend(self.text[self.at..].iter().take_while(|&&c| !"(),:;[".contains(c)));
            self.at += word.chars().count();
            return Ok(word.trim_end().to_owned());
        };
        loop {
            self.at += 1;
            let next = *self.text.get(self.at).ok_or_else(|| self.expected("a closing quote"))?;
            if next == quote {
                self.at += 1;
                if self.text.get(self.at) != Some(&quote) {
                    return Ok(word);
                }
            }
            word.push(next);
        }
    }

    fn skip_branch_length(&mut self) -> Result<(), ErrorKind> {
        if self.take(':') {
            let error = self.expected("a branch length");
            self.word()?.parse::<f64>().map_err(|_| error)?;
        }
        Ok(())
    }

    fn items(mut self) -> Result<Vec<Item>, ErrorKind> {
        let mut items = Vec::new();
        // The number of parts so far in each open bracket.
        let mut open: Vec<usize> = Vec::new();
        loop {
            while self.take('(') {
                open.push(1);
            }
            let name = self.word()?;
            if name.is_empty() {
                return Err(self.expected("a disk or '('"));
            }
            items.push(Item::Name(name));
            self.skip_branch_length()?;
            while let Some(parts) = open.pop_if(|_| self.take(')')) {
                match parts {
                    1 => {}
                    2 => items.push(Item::Join),
                    _ => return Err(ErrorKind::NotBinary { parts, at: self.at }),
                }
                // Other tools name inner nodes.
                self.word()?;
                self.skip_branch_length()?;
            }
            let Some(parts) = open.last_mut() else {
                self.take(';');
                return self.peek().map_or(Ok(items), |_| Err(self.expected("the end")));
            };
            *parts += 1;
            if !self.take(',') {
                return Err(self.expected("',' or ')'"));
            }
        }
    }
}

fn read(text: &str) -> Result<Vec<Item>, ErrorKind> {
    Reader { text: text.chars().collect(), at: 0 }.items()
}

/// A number in range always means that disk, so that the trees we write never depend on labels.
fn resolve(name: &str, labels: &[Option<&str>]) -> Result<Disk, ErrorKind> {
    if let Some(number) = name.parse().ok().filter(|number| (1..=labels.len()).contains(number)) {
        return Ok(Disk::new(number - 1));
    }
    // Newick writes a space as an underscore.
    for label in [name, &name.replace('_', " ")] {
        let mut named = Disk::all(labels.len()).filter(|&disk| labels[disk] == Some(label));
        match (named.next(), named.next()) {
            (Some(disk), None) => return Ok(disk),
            (Some(_), Some(_)) => return Err(ErrorKind::Ambiguous(label.to_owned())),
            (None, _) => {}
        }
    }
    Err(ErrorKind::Unknown { name: name.chars().take(40).collect(), disks: labels.len() })
}

fn build(items: &[Item], labels: &[Option<&str>]) -> Result<Tree, ErrorKind> {
    let mut seen = vec![false; labels.len()];
    let mut children: Vec<[Cluster; 2]> = Vec::new();
    let mut parts: Vec<Cluster> = Vec::new();
    for item in items {
        match item {
            Item::Name(name) => {
                let disk = resolve(name, labels)?;
                if std::mem::replace(&mut seen[disk], true) {
                    return Err(ErrorKind::Repeated(disk));
                }
                parts.push(disk.leaf());
            }
            Item::Join => {
                let first = parts.len() - 2;
                children.push([parts[first], parts[first + 1]]);
                parts.truncate(first);
                parts.push(Cluster::new(labels.len() + children.len() - 1));
            }
        }
    }
    match Disk::all(seen.len()).find(|&disk| !seen[disk]) {
        Some(disk) => Err(ErrorKind::Missing(disk)),
        None => Ok(Tree::from_children(children, parts[0])),
    }
}

impl Tree {
    /// Reads a tree over as many disks as there are `labels`, named by number or by label.
    pub(crate) fn parse_labelled(text: &str, labels: &[Option<&str>]) -> Result<Tree, NewickError> {
        Ok(build(&read(text)?, labels)?.canonical())
    }
}

impl Disk {
    /// The disk with this number or label.
    pub(crate) fn named(name: &str, labels: &[Option<&str>]) -> Result<Disk, NewickError> {
        Ok(resolve(name, labels)?)
    }
}

impl FromStr for Tree {
    type Err = NewickError;

    fn from_str(text: &str) -> Result<Self, NewickError> {
        let items = read(text)?;
        Ok(build(&items, &vec![None; items.len().div_ceil(2)])?.canonical())
    }
}

impl Tree {
    /// Newick that names a disk by its label, wherever that reads back as the same disk.
    pub(crate) fn to_labelled(&self, labels: &[Option<&str>]) -> String {
        self.newick(|disk| match labels[disk] {
            Some(label) if !label.is_empty() && resolve(label, labels) == Ok(disk) => {
                let bare = label.chars().all(char::is_alphanumeric);
                if bare { label.to_owned() } else { format!("'{}'", label.replace('\'', "''")) }
            }
            _ => disk.to_string(),
        })
    }

    /// In canonical order, so equal trees print alike.
    fn newick(&self, name: impl Fn(Disk) -> String) -> String {
        let ordered = self.ordered_children();
        enum Piece {
            Subtree(Cluster),
            Mark(char),
        }
        let mut text = String::new();
        let mut pending = vec![Piece::Mark(';'), Piece::Subtree(self.root())];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Mark(mark) => text.push(mark),
                Piece::Subtree(leaf) if self.is_leaf(leaf) => text += &name(self.members(leaf)[0]),
                Piece::Subtree(cluster) => {
                    let [first, second] = ordered(cluster).map(Piece::Subtree);
                    pending.extend([Piece::Mark(')'), second, Piece::Mark(','), first]);
                    text.push('(');
                }
            }
        }
        text
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.newick(|disk| disk.to_string()))
    }
}
