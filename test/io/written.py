# Has NumPy, SciPy and openpyxl write the files that containers.test.ts reads, into the current folder.
import datetime
import zipfile

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

a = np.array([[1.234, -2, 3], [0.1, 5, -6000]])
z = a + 2j * a[::-1]
s = scipy.sparse.csc_matrix(np.array([[0, 2.5, 0], [1, 0, -3]]))

np.savez("one.npz", a)
np.savez_compressed("several.npz", A=np.asfortranarray(a), b=np.arange(3), Z=z)
np.savez_compressed("zeros.npz", np.zeros((500, 500)))
for form in ["csr", "csc", "coo", "dia"]:
    scipy.sparse.save_npz(f"{form}.npz", s.asformat(form))

several = {
    "A": a,
    "Z": z,
    "F": a.astype("f4"),
    "C": z.astype("c8"),
    "I": np.array([[1, -2]], "i2"),
    "L": a > 0,
    "S": s,
    "SZ": s * (1 + 1j),
    "SL": s > 0,
    "E": np.zeros((0, 3)),
    "cube": np.zeros((2, 2, 2)),
    "text": "words",
    "Problem": {"A": s, "name": "p", "aux": {"b": a}},
}
scipy.io.savemat("plain.mat", several)
scipy.io.savemat("packed.mat", several, do_compression=True)
scipy.io.savemat("one.mat", {"title": "run", "A": a})
scipy.io.savemat("zeros.mat", {"A": np.zeros((500, 500))}, do_compression=True)
scipy.io.savemat("old.mat", {"A": a}, format="4")
scipy.io.hb_write("a.rua", s)

with zipfile.ZipFile("other.zip", "w") as archive:
    archive.writestr("a.csv", "1,2\n")


def save(name, *sheets, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book.worksheets[0])
    book.save(f"{name}.xlsx")


def style(cell, code):
    return lambda sheet: setattr(sheet[cell], "number_format", code)


rows, names = a.tolist(), ["p", "q", "r"]
p, q = rows
days = [datetime.date(2024, 1, 5), datetime.datetime(2024, 1, 6, 12)]
sums = a.sum(0).tolist()
variants = {
    "bare": rows,
    "header": [names, p, q],
    "title": [["Results, 2024"], [], ["# a remark"], names, p, q],
    "units": [names, ["m2", "EUR", "kg/m3"], p, q],
    "margin": [[], [None, None, *names], [None, None, *p], [None, None, *q]],
    "labels": [[None, *names], ['a, "b"', *p], ["#2 <&>\nc", *q]],
    "numbered": [[None, 1, 2, 3], [1, *p], [2, *q]],
    "dates": [["day", *names], [days[0], *p], [days[1], *q]],
    "comments": [[*names, "comment"], p, [*q, "checked"]],
    "logicals": [[*names, "ok"], [*p, True], [*q, False]],
    "total": [["name", *names], ["a", *p], ["b", *q], ["Total", *sums]],
    "footnote": [names, p, [], q, [], ["Source: our survey"]],
    "text": [names, [1.234, "(2)", " 3 "], ["0.1", 5, "-6,000"]],
    "percent": [["% fat", "q", "r"], p, q],
}
for name, content in variants.items():
    save(f"same-{name}", ("Data", content))
for k, code in enumerate(["0%", '0.0 "days"', "[Red]#,##0.00\\ \\m", "0.0E+00"]):
    save(f"same-format{k}", ("Data", rows), change=style("A1", code))
save("same-cover", ("Notes", [["About this"]]), ("Data", rows), ("Blank", []))

save("two", ("First", [[7]]), ("R&D", rows))
save("formula", ("Data", [names, p, [1, 2, "=A2+B2"]]))
save("error", ("Data", [names, p, [1, "#DIV/0!", 3]]))
save("hole", ("Data", [names, p, [1, 2]]))
save("commas", ("Data", [[1.234, "2,5"]]))
save("date", ("Data", rows), change=style("C1", "dd/mm/yyyy"))
hide = lambda sheet: setattr(sheet.row_dimensions[2], "hidden", True)
save("hidden", ("Data", rows), change=hide)
save("far", ("Data", [[1]] * 99), change=lambda sheet: sheet.cell(100, 16000, 1))
