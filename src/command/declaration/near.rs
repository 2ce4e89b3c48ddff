//! Finds the name that a typo was meant to be.

/// No name is anywhere near a word this long, and comparing it would be slow.
const LONGEST_WORD: usize = 128;

/// The name that `word` most likely stands for: a slip of the fingers, or a name cut short or drawn out.
pub(crate) fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.is_empty() || word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let length = word.chars().count();
    let tolerance = if length < 2 { 0 } else { length.div_ceil(3).min(3) };
    let cost = |name: &str| {
        let name = name.to_lowercase();
        let gap = name.chars().count().abs_diff(length);
        let slips = (gap <= tolerance).then(|| strsim::osa_distance(&word, &name)).filter(|&slips| slips <= tolerance);
        let cut = (length >= 2 && name.starts_with(&word)) || (name.len() >= 3 && word.starts_with(&name));
        // One slip beats a cut name, which beats more slips.
        [slips.map(|slips| (slips * 2, gap)), cut.then_some((3, gap))].into_iter().flatten().min()
    };
    names.into_iter().filter_map(|name| Some((cost(name)?, name))).min_by_key(|(cost, _)| *cost).map(|(_, name)| name)
}

/// The end of an error message that suggests the nearest name, or nothing.
pub(crate) fn did_you_mean<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    nearest(word, names).map(|name| format!("; did you mean '{name}'?")).unwrap_or_default()
}
