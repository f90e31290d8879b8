"""A small invented wholesaler: a week of order lines, and its fleet list."""

from tests.inputs.reading import as_text

DATES = [f"2027-02-0{day}" for day in range(1, 7)]  # Monday to Saturday
HEADINGS = [
    "Delivery date", "Order no", "Line", "Customer no", "Customer name", "Latitude", "Longitude",
    "Temperature", "Quantity", "Gross weight (kg)", "Roll cages", "Pallets", "Delivery from",
    "Delivery to", "Closed",
]  # fmt: skip
FLEET = """Registration,Type,Payload (kg),Roll cages
AB-101,Van,1000,6
AB-102,Van,1000,6
CD-201,Box truck,2800,15
CD-202,Box truck,2800,15
"""


def order_lines():
    """Six customers on Monday and one more each day, with a chilled and a frozen line each."""
    for day, date in enumerate(DATES):
        for n in range(6 + day):
            who = [f"{n:04d}", f"Shop {n}", 52.02 + n / 90, 5.2 - (n * 7 % 11) / 50]
            when = ["08:00", "16:00", "12:00-13:00" if n % 3 == 0 else ""]
            order = 500 + 20 * day + n
            yield [date, order, 10, *who, "Chilled", 12, 100 + 10 * n + day, 1, 0, *when]
            yield [date, order, 20, *who, "Frozen", 3, 25.5, 0, 0.5, *when]


WEEK = as_text([HEADINGS, *order_lines()], ";")
