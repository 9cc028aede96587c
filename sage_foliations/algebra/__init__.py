"""Number fields, orbits of points, and arithmetic modulo primes."""
