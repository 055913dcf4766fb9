//! For each release, a program that uses every public item of it.
//! Never edit one to follow a change: if it stops compiling or passing, the change is a break.

mod release_08f5944;
mod release_5f04e34;
mod release_da81074;
