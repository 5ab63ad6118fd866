//! Game Pass stores: a folder of files with hex names, and the index that gives their real ones.
