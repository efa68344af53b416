"""From a sample of strengths to a strength law, and how well that law fits."""
