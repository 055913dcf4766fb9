//! Expands `~` in paths that are typed into a panel, as a shell would on the command line.

use std::path::{Path, PathBuf};

/// The path that `text` means. A leading `~` stands for the home folder.
pub(in crate::app) fn typed_path(text: &str) -> PathBuf {
    match (Path::new(text).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_leading_tilde_is_the_home_folder() {
        assert_eq!(typed_path("~/a.csv"), std::env::home_dir().unwrap().join("a.csv"));
        for plain in ["~a.csv", "b/~/a.csv"] {
            assert_eq!(typed_path(plain), Path::new(plain));
        }
    }
}
