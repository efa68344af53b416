"""What a finite number of coupons leaves unknown about a strength law."""
