"""Tables of coupon tests. `reading.read_coupons` is the way in."""
