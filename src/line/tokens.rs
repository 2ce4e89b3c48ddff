//! Splits a line into tokens, asking the grammar at the places where a command may want its text raw.

use super::error::{ErrorKind, SyntaxError};
use super::grammar::{Expected, Grammar};
use super::lexer::Lexer;
use super::terminator::Terminator;
use super::token::{Operator, RawEnd, Token, Word};

/// Raw text has to begin within this many words, since each of them has the whole command read again.
const MOST_WORDS_BEFORE_RAW: usize = 128;

/// The tokens of `line`, and the first thing that is wrong with them. Unfinished input still yields its tokens.
pub(crate) fn lex(line: &str, grammar: &impl Grammar) -> (Vec<Token>, Option<SyntaxError>) {
    lex_from(line, grammar, Start::Line)
}

/// What is known of the first command.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Line,
    AfterPipe,
    /// It only stands in for one that takes no raw text.
    StandIn,
}

pub(super) fn lex_from(line: &str, grammar: &impl Grammar, start: Start) -> (Vec<Token>, Option<SyntaxError>) {
    let (only_words, after_pipe) = (start == Start::StandIn, start == Start::AfterPipe);
    let command = CommandSoFar { only_words, after_pipe, ..CommandSoFar::default() };
    let mut reader =
        Reader { lexer: Lexer::new(line), grammar: grammar.clone(), tokens: Vec::new(), followed: 0, command };
    while reader.step() {}
    (reader.tokens, reader.lexer.error)
}

/// The words of each command among `tokens`, leaving out the files of redirections. The last may be empty.
pub(crate) fn commands(tokens: impl IntoIterator<Item = Token>) -> Vec<Vec<Word>> {
    let (mut finished, mut current, mut redirecting) = (Vec::new(), Vec::new(), false);
    for token in tokens {
        match token {
            Token::Word(_) if redirecting => redirecting = false,
            Token::Word(word) => current.push(word),
            Token::Operator(operator, _) if operator.redirects() => redirecting = true,
            Token::Operator(..) => finished.push(std::mem::take(&mut current)),
            Token::Comment(_) => {}
        }
    }
    finished.push(current);
    finished
}

struct Reader<'a, G> {
    lexer: Lexer<'a>,
    grammar: G,
    tokens: Vec<Token>,
    /// How many of the tokens the grammar has been told of.
    followed: usize,
    command: CommandSoFar,
}

#[derive(Default)]
struct CommandSoFar {
    /// The position of its first token.
    start: usize,
    words: usize,
    after_pipe: bool,
    only_words: bool,
    awaits_file: bool,
    redirects: Option<bool>,
}

impl<G: Grammar> Reader<'_, G> {
    /// Reads one token. False at the end of the line.
    fn step(&mut self) -> bool {
        self.lexer.skip_blanks();
        if self.raw_text() {
            return true;
        }
        let start = self.lexer.at;
        let Some(next) = self.lexer.peek() else { return false };
        if let Some(operator) = self.lexer.next_operator().filter(|operator| !operator.redirects() || self.redirects())
        {
            self.lexer.at += operator.symbol().len();
            self.add_operator(operator, start);
        } else if next == '#' {
            self.lexer.at += self.lexer.row().len();
            self.tokens.push(Token::Comment(start..self.lexer.at));
        } else if !self.lexer.join_lines(false) {
            let word = self.lexer.word();
            self.add_word(word);
        }
        true
    }

    fn add_word(&mut self, word: Word) {
        self.command.words += usize::from(!std::mem::take(&mut self.command.awaits_file));
        self.tokens.push(Token::Word(Word { after_pipe: self.command.after_pipe, ..word }));
    }

    fn add_operator(&mut self, operator: Operator, start: usize) {
        self.tokens.push(Token::Operator(operator, start..self.lexer.at));
        let goes_on = operator == Operator::LineEnd && (self.command.words == 0 || self.command.awaits_file);
        if operator.redirects() {
            self.command.awaits_file = true;
        } else if !goes_on {
            let after_pipe = operator == Operator::Pipe;
            self.command = CommandSoFar { start: self.tokens.len(), after_pipe, ..CommandSoFar::default() };
        }
    }

    /// The current command's words, with the grammar brought up to its start.
    fn words(&mut self) -> Vec<Word> {
        let (earlier, current) = self.tokens[self.followed..].split_at(self.command.start - self.followed);
        commands(earlier.iter().cloned()).iter().for_each(|words| self.grammar.follow(words));
        self.followed = self.command.start;
        commands(current.iter().cloned()).concat()
    }

    fn redirects(&mut self) -> bool {
        if self.command.redirects.is_none() {
            let words = self.words();
            self.command.redirects = Some(self.grammar.redirects(&words));
        }
        self.command.redirects == Some(true)
    }

    /// Reads raw text, if that is what stands here.
    fn raw_text(&mut self) -> bool {
        let CommandSoFar { words, only_words, awaits_file, after_pipe, .. } = self.command;
        if !self.grammar.has_raw_text() || only_words || awaits_file || words > MOST_WORDS_BEFORE_RAW {
            return false;
        }
        let next = self.lexer.next_word().map(|word| Word { after_pipe, ..word });
        if words == 0 && next.is_none() {
            return false;
        }
        let words = self.words();
        let expected = self.grammar.expects(&words, next.as_ref());
        self.command.only_words = expected != Expected::Word;
        match expected {
            Expected::Raw { may_be_empty, terminator }
                if self.lexer.row().is_empty() && (may_be_empty || terminator.is_none()) =>
            {
                return false;
            }
            Expected::Raw { terminator: Some(terminator), .. } => self.read_to(terminator),
            Expected::Raw { terminator: None, .. } => self.add_raw(self.lexer.row().len(), RawEnd::Row),
            Expected::Word | Expected::OnlyWords => return false,
        }
        true
    }

    fn read_to(&mut self, terminator: Terminator) {
        let (rest, mut awaited) = (self.lexer.rest(), None);
        let Some(length) = terminator.find(rest, &mut awaited) else {
            self.add_raw(rest.len(), RawEnd::Open);
            return self.lexer.fail(ErrorKind::OpenRaw { terminator, awaited }, self.lexer.at);
        };
        let start = self.lexer.at + length;
        self.add_raw(length, RawEnd::Terminator(terminator.text.clone()));
        self.lexer.at += terminator.text.len();
        self.add_operator(Operator::Terminator, start);
    }

    fn add_raw(&mut self, length: usize, end: RawEnd) {
        let whole = &self.lexer.rest()[..length];
        let (text, start) = (whole.trim(), self.lexer.at + length - whole.trim_start().len());
        self.lexer.at += length;
        if !text.is_empty() {
            let span = start..start + text.len();
            self.add_word(Word { text: text.to_owned(), span, literal: true, raw: Some(end), ..Word::default() });
        }
    }
}
