//! Game Pass stores and folders of saves.
