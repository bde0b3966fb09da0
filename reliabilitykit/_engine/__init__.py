"""The engine: P(stress < strength) for any pair, and the design questions that rest on it."""
