"""Second-order response of frames with initial bows and sways: stress check, and growth under creep."""
