"""What `keywords`, `find` and `count` share: texts by words, their groups, and their lines."""
