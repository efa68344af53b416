"""Tables of coupons, on their way in and out."""
