//! Questions that one option answers.

use crate::error::{Choice, Error, Question};

/// Each choice is a value for the option, and its label.
pub fn question<Value: Into<String>, Label: Into<String>>(
    option: impl Into<String>,
    prompt: impl Into<String>,
    choices: impl IntoIterator<Item = (Value, Label)>,
) -> Question {
    let choice = |(value, label): (Value, Label)| Choice { value: value.into(), label: label.into() };
    Question { option: option.into(), prompt: prompt.into(), choices: choices.into_iter().map(choice).collect() }
}

/// The error for a file that has no likely reading until the question is answered.
pub fn ask(question: Question) -> Error {
    const NAMED: usize = 12;
    let Question { option, prompt, choices } = &question;
    let values: Vec<String> =
        choices.iter().take(NAMED).map(|Choice { value, label }| format!("\"{value}\" ({label})")).collect();
    let message = format!("{prompt} Set the option `{option}` to {}.", values.join(" or "));
    let error = Error::new("ambiguous", option, message);
    Error { question: Some(Box::new(question)), ..error }
}

pub fn not_life_data(seems_to_be: &str, remedy: &str) -> Error {
    Error::new("not-life-data", "", format!("The table seems to be {seems_to_be}. {remedy}"))
}

/// A number of things, such as "1 line" or "3 lines".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
