//! The experience that an animal needs for each level.

const LEVELS_PER_KEY: usize = 5;

/// The game's curve has a key every five levels, joined by Catmull-Rom splines.
#[derive(Clone, Copy)]
pub struct Curve(&'static [f64]);

impl Curve {
    const MOUNTS: Self = Self(&[
        0.0, 5e3, 13.5e3, 27.5e3, 47e3, 75e3, 140e3, 245e3, 440e3, 710e3, 1150e3,
    ]);
    const PETS: Self = Self(&[0.0, 10_446.0, 26_741.0, 60_167.0, 126_125.0, 250_145.0]);

    pub fn of(is_mount: bool) -> Self {
        if is_mount { Self::MOUNTS } else { Self::PETS }
    }

    pub fn cap(self) -> usize {
        (self.0.len() - 1) * LEVELS_PER_KEY
    }

    fn threshold(self, level: usize) -> f64 {
        let keys = self.0;
        let (key, last) = (level / LEVELS_PER_KEY, keys.len() - 1);
        if key >= last {
            return keys[last];
        }
        let slope = |key: usize| {
            let (before, after) = (key.saturating_sub(1), last.min(key + 1));
            (keys[after] - keys[before]) / (after - before) as f64
        };
        let (leaving, arriving) = (slope(key), slope(key + 1));
        let rise = keys[key + 1] - keys[key];
        let square = 3.0 * rise - 2.0 * leaving - arriving;
        let cube = leaving + arriving - 2.0 * rise;
        let part = (level % LEVELS_PER_KEY) as f64 / LEVELS_PER_KEY as f64;
        keys[key] + part * (leaving + part * (square + part * cube))
    }

    pub fn level(self, experience: f64) -> usize {
        (0..=self.cap())
            .rfind(|&level| self.threshold(level) <= experience)
            .unwrap_or(0)
    }

    /// A little inside the level, since the exact thresholds between keys are not proven.
    pub fn experience(self, level: usize) -> f64 {
        (0.75 * self.threshold(level) + 0.25 * self.threshold(level + 1)).round()
    }
}

#[cfg(test)]
mod tests {
    use super::Curve;

    #[test]
    fn each_level_gets_experience_within_itself() {
        for curve in [Curve::MOUNTS, Curve::PETS] {
            assert!((0..=curve.cap()).all(|level| curve.level(curve.experience(level)) == level));
        }
        assert_eq!(
            [139_999.0, 140_000.0, 9e6].map(|experience| Curve::MOUNTS.level(experience)),
            [29, 30, 50]
        );
    }
}
