//! Styled text.
