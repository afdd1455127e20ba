"""Standard shaft ends and parallel keys, in millimetres."""

DIAMETERS = [*range(7, 13), 14, 16, 19, 20, 22, 24, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48]
DIAMETERS += [*range(50, 100, 5), *range(100, 201, 10)]
LENGTHS = [*range(6, 23, 2), 25, 28, 32, 36, 40, 45, 50, 56, 63, *range(70, 111, 10), 125, *range(140, 221, 20), 250]
LENGTHS += range(280, 401, 40)
SMALLEST_SHAFT = 6
# The shaft up to which a row holds, the key's width and height, and the keyway's depth in the shaft.
SECTIONS = [
    (8, 2, 2, 1.2),
    (10, 3, 3, 1.8),
    (12, 4, 4, 2.5),
    (17, 5, 5, 3),
    (22, 6, 6, 3.5),
    (30, 8, 7, 4),
    (38, 10, 8, 5),
    (44, 12, 8, 5),
    (50, 14, 9, 5.5),
    (58, 16, 10, 6),
    (65, 18, 11, 7),
    (75, 20, 12, 7.5),
    (85, 22, 14, 9),
    (95, 25, 14, 9),
    (110, 28, 16, 10),
    (130, 32, 18, 11),
    (150, 36, 20, 12),
    (170, 40, 22, 13),
    (200, 45, 25, 15),
    (230, 50, 28, 17),
    (260, 56, 32, 20),
    (290, 63, 32, 20),
    (330, 70, 36, 22),
    (380, 80, 40, 25),
    (440, 90, 45, 28),
    (500, 100, 50, 31),
]


def thickest_listed(bound: float) -> int:
    """The thickest listed shaft that is not above a bound."""
    return max(diameter for diameter in DIAMETERS if diameter <= bound)


# Each row ends at a listed shaft here, so any size finds the section of the shaft that it rounds up to.
LISTED_SECTIONS = [(thickest_listed(row[0]), *row[1:]) for row in SECTIONS if row[0] <= DIAMETERS[-1]]
