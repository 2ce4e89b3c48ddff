//! Draws the game, and the console over its upper part.

use moonshell::{Choice, QuestionKind, Text};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Modifier, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Clear, LineGauge, Paragraph};

use crate::overlay::Overlay;
use crate::world::World;

const MOST_CANDIDATES: usize = 6;

pub fn world(frame: &mut Frame, world: &World) {
    let border = Block::bordered().title_bottom(format!(" frame {} · ` shows and hides the console ", world.frame));
    let field = border.inner(frame.area());
    frame.render_widget(border, frame.area());
    for ball in &world.balls {
        let x = field.x + (ball.x * f64::from(field.width)) as u16;
        let y = field.y + (ball.y * f64::from(field.height)) as u16;
        let color: Color = ball.color.parse().unwrap_or_default();
        frame.render_widget("●".fg(color), Rect::new(x, y, 1, 1).intersection(field));
    }
}

pub fn overlay(frame: &mut Frame, overlay: &mut Overlay) {
    let area = Rect { height: frame.area().height - frame.area().height / 3, ..frame.area() };
    let border = Block::new().borders(Borders::BOTTOM).title_bottom(line(overlay.console.status_line()));
    let inside = border.inner(area);
    overlay.resize(inside.width, inside.height);
    if !overlay.is_open {
        return;
    }
    frame.render_widget(Clear, area);
    frame.render_widget(border, area);

    let (bars, list) = (overlay.console.bars(), list(overlay));
    let heights = [bars.len(), list.len(), 1].map(|rows| Constraint::Length(rows as u16));
    let [output_area, bars_area, list_area, input_area] =
        Layout::vertical([Constraint::Fill(1), heights[0], heights[1], heights[2]]).areas(inside);
    output(frame, overlay, output_area);
    for (bar, row) in bars.iter().zip(bars_area.rows()) {
        let Some(total) = bar.total else {
            frame.render_widget(line(&(bar.label.clone() + format!(" {}…", bar.position))), row);
            continue;
        };
        let gauge = LineGauge::default().label(line(&(bar.label.clone() + format!(" {}/{total}", bar.position))));
        let gauge = gauge.filled_symbol("█").unfilled_symbol("░").filled_style(Color::Cyan);
        frame.render_widget(gauge.ratio(bar.position as f64 / total.max(1) as f64), row);
    }
    frame.render_widget(Paragraph::new(list), list_area);
    input(frame, overlay, input_area);
}

/// The newest lines, from the bottom up.
fn output(frame: &mut Frame, overlay: &Overlay, area: Rect) {
    let newest_first = overlay.lines.iter().rev();
    let has_empty_end = overlay.lines.back().is_some_and(|line| line.plain().is_empty());
    let shown = newest_first.skip(overlay.scrolled + usize::from(has_empty_end));
    for (text, row) in shown.flat_map(|text| text.wrap(area.width.into(), 0).into_iter().rev()).zip(area.rows().rev()) {
        frame.render_widget(line(&text), row);
    }
}

/// The candidates of a completion, or a question's choices.
fn list(overlay: &Overlay) -> Vec<Line<'static>> {
    if let Some(QuestionKind::Select { choices, .. }) = overlay.console.question().map(|question| &question.kind) {
        let mut number = 0;
        let row = |choice: &Choice| {
            number += usize::from(!choice.separator);
            let lead = if choice.separator { String::new() } else { format!("  {number}) ") };
            let row = line(&(Text::from(lead) + &choice.label));
            if choice.disabled.is_some() { row.dim() } else { row }
        };
        return choices.iter().map(row).collect();
    }
    let candidates = overlay.candidates.iter().take(MOST_CANDIDATES);
    let mut rows: Vec<_> = candidates
        .map(|it| Line::from_iter([format!("  {:12} ", it.value).cyan(), it.description.clone().dim()]))
        .collect();
    if overlay.candidates.len() > MOST_CANDIDATES {
        rows.push(format!("  and {} more", overlay.candidates.len() - MOST_CANDIDATES).dim().into());
    }
    rows
}

/// Scrolls sideways to keep the cursor in sight.
fn input(frame: &mut Frame, overlay: &Overlay, area: Rect) {
    let (lead, draft) = (overlay.lead(), overlay.shown_draft());
    let before_cursor = draft.slice(0..overlay.draft[..overlay.cursor].chars().count());
    let column = line(&(lead.clone() + before_cursor)).width() as u16;
    let hidden = (column.saturating_add(1)).saturating_sub(area.width);
    frame.render_widget(Paragraph::new(line(&(lead + draft))).scroll((0, hidden)), area);
    frame.set_cursor_position((area.x + column.saturating_sub(hidden), area.y));
}

fn line(text: &Text) -> Line<'static> {
    text.runs().map(|(run, look)| Span::styled(run.to_owned(), style(look))).collect()
}

fn style(look: moonshell::Style) -> Style {
    let color = |color: moonshell::Color| match (color, color.rgb()) {
        // A terminal has a palette of its own. A host that draws pixels takes `rgb` for every colour.
        (moonshell::Color::Indexed(index), _) => Color::Indexed(index),
        (_, [red, green, blue]) => Color::Rgb(red, green, blue),
    };
    let mut modifier = Modifier::empty();
    modifier.set(Modifier::BOLD, look.is_bold());
    modifier.set(Modifier::DIM, look.is_faint());
    modifier.set(Modifier::ITALIC, look.is_italic());
    modifier.set(Modifier::UNDERLINED, look.is_underline());
    modifier.set(Modifier::REVERSED, look.is_inverse());
    Style { fg: look.foreground().map(color), bg: look.background().map(color), ..Style::new().add_modifier(modifier) }
}
