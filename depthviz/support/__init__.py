"""What every layer uses: array types, input checks, compiling and parallel work."""
