pub const GAME: super::Game = super::Game::BLANK;
