"""Where clouds come from and go to: generators, examples, the file reader, and the writers."""
