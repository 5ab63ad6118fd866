//! What a release offered keeps working.
