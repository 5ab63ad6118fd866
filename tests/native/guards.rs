//! What no route may write.
