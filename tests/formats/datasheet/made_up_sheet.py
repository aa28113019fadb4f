"""Writes a made-up datasheet as a PDF. Usage: made_up_sheet.py text|scan FILE [PAGES]"""
import subprocess
import sys

from PIL import Image

COLUMNS = (60, 230, 300, 360, 420, 480)
ROWS = (
    ("Resolution", "480 x 272"),
    ("Active area", "95.04 x 53.86 mm"),
    ("Display mode", "Normally white"),
    ("Item", "Symbol", "Min.", "Typ.", "Max.", "Unit"),
    ("Supply voltage", "VDD", "3.0", "3.3", "3.6", "V"),
    ("Forward voltage", "VF", "-", "19.2", "21.0", "V"),
    ("Forward current", "IF", "-", "40", "-", "mA"),
    ("Contrast ratio", "CR", "400", "500", "-", "-"),
    ("Luminance", "L", "280", "350", "-", "cd/m2"),
    ("Response time", "Tr+Tf", "-", "20", "35", "ms"),
)


def text_pdf(pages: int) -> bytes:
    drawing = "0.85 g 55 664 480 22 re f 0 g "
    for number, row in enumerate(ROWS):
        height = 738 - 22 * number
        drawing += f"55 {height - 8} m 535 {height - 8} l S "
        drawing += "".join(f"BT /F 11 Tf {left} {height} Td ({cell}) Tj ET " for left, cell in zip(COLUMNS, row))
    page = "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 3 0 R/Resources<</Font<</F 4 0 R>>>>>>"
    kids = " ".join(f"{5 + number} 0 R" for number in range(pages))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {pages}>>",
        f"<</Length {len(drawing)}>>stream\n{drawing}\nendstream",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
        *[page] * pages,
    ]
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF\n".encode()


def main(kind: str, path: str, pages: str = "1") -> None:
    with open(path, "wb") as file:
        file.write(text_pdf(int(pages)))
    if kind == "scan":
        subprocess.run(["pdftoppm", "-q", "-gray", "-r", "200", "-singlefile", path, path], check=True)
        Image.open(path + ".pgm").rotate(0.8, Image.BICUBIC, fillcolor=255).save(path, "PDF", resolution=200)


main(*sys.argv[1:])
