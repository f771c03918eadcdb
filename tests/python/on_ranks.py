"""Runs test_parallel.py under mpirun."""
import unittest

if __name__ == "__main__":
    unittest.main("test_parallel")
