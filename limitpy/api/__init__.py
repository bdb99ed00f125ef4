"""The functions of the public interface. Each imports its machinery on use, so that `verify` loads no solver."""
