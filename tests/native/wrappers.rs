//! Unreal saves that are more than a plain GVAS file.
