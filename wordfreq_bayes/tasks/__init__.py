"""The library's functions, which the commands share: a source in, a result out."""
