"""The report, driven in a real browser."""

import csv
import json
from pathlib import Path

import pytest
from reference import SHARED, needs_shared

import arboricity as arb
from arboricity._cli import main

pytestmark = pytest.mark.slow

ROWS = "#edges tbody tr"

# The points of the drawing that have exactly one colour.
FIND_COLOUR = """(colour) => {
  const canvas = document.getElementById("network");
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const [wanted] = new Uint32Array(new Uint8Array([...colour, 255]).buffer);
  const hits = [];
  for (let i = pixels.indexOf(wanted); i >= 0; i = pixels.indexOf(wanted, i + 1)) hits.push(i);
  const scale = canvas.clientWidth / canvas.width;
  const points = hits.map((hit) => [(hit % canvas.width) * scale, Math.floor(hit / canvas.width) * scale]);
  return JSON.stringify(points);
}"""
BLUE, GREEN, HALO = (0, 114, 178), (0, 158, 115), (255, 199, 143)


def cells(page, number, rows=ROWS):
    return page.locator(f"{rows} td:nth-child({number})").all_text_contents()


def coloured(page, colour):
    return json.loads(page.evaluate(FIND_COLOUR, colour))


def why(page):
    return " ".join(page.locator("#explanation").inner_text().split())


def lit(page):
    """What is lit in the network, the order, the profile and the table."""
    return (
        int(page.locator("#network").get_attribute("data-lit")),
        page.locator("#order g.lit text").all_text_contents(),
        page.locator("#profile .lit").count(),
        cells(page, 1, f"{ROWS}.lit"),
    )


def test_the_page_opens_with_the_answer_and_a_choice_lights_every_view(report):
    page = report("network.csv")
    assert page.inner_text("h1") == "This network needs 2 forests, and 9 of its 10 edges share the cost."
    assert "The core is empty" in page.inner_text("header")
    assert lit(page) == (0, [], 0, []) and not coloured(page, HALO)

    page.locator(ROWS).nth(0).click()
    assert lit(page) == (1, ["0"], 1, ["0"]) and coloured(page, HALO)
    for text in ["Alder – Birch", "Pays 1/3", "set 0 → set 1 → set 2", "3 × 3 + 2 × 3 + 1 × 3 = 18"]:
        assert text in why(page)
    assert "2 × 3 / 18 = 1/3" in why(page)
    assert page.locator("#order path.chain").count() == 2

    page.locator("#order g").nth(1).click()
    assert lit(page) == (3, ["1"], 1, ["3", "4", "5"])
    assert "Each edge pays 2/9" in why(page) and "2 × 2 / 18 = 2/9" in why(page)

    box = page.locator("#profile").bounding_box()
    page.locator("#profile").click(position={"x": 0.94 * box["width"], "y": 0.7 * box["height"]})
    assert lit(page) == (1, [], 1, ["9"])
    page.locator(ROWS).nth(9).click()
    assert "pays nothing" in why(page)
    page.keyboard.press("Escape")
    assert lit(page) == (0, [], 0, [])


def test_colourings_change_the_drawing_and_parallel_edges_can_be_chosen_apart(report):
    page = report("consortium.csv", "--total", "12500.00", "--group-by", "Owner")
    pictures = set()
    for title in ["Share", "Forest", "Density", "Prime set"]:
        page.get_by_role("radio", name=title).check()
        pictures.add(page.evaluate("document.getElementById('network').toDataURL()"))
    assert len(pictures) == 4

    pixels = coloured(page, BLUE)  # Prime set 0, which is the two parallel edges.
    middle = pixels[len(pixels) // 2][1]
    across = sorted(x for x, y in pixels if y == middle)
    chosen = set()
    for x in (across[0], across[-1]):
        page.locator("#network").click(position={"x": x, "y": middle})
        chosen |= set(lit(page)[3])
        assert "2,272.73 of the bill of 12,500.00" in why(page)
    assert chosen == {"0", "1"}

    page.get_by_role("button", name="prime set 2 ·").click()
    assert lit(page) == (2, ["2"], 1, ["8", "9"]) and coloured(page, GREEN)
    page.locator("#groups").get_by_role("button", name="Campus Fibre").click()
    assert lit(page)[3] == ["5", "6"]
    assert page.locator("#groups tfoot td").last.inner_text() == "12,500.00"


def test_the_table_is_searched_sorted_and_paged(report):
    Path("path.csv").write_text("from,to,km\n" + "".join(f"Tön{v},Tön{v + 1},{v / 4}\n" for v in range(45)))
    page = report("path.csv")
    assert page.inner_text("#found") == "1–20 of 45 edges"
    page.click("#next")
    assert cells(page, 1)[0] == "20"
    page.fill("#search", "ton4")
    assert cells(page, 1) == ["3", "4", "39", "40", "41", "42", "43", "44"]
    page.fill("#search", "TÖN40 tön41")
    assert cells(page, 1) == ["40"]
    page.fill("#search", "nowhere")
    assert page.inner_text("#found") == "No edge matches."
    page.locator("#order g").nth(30).click()  # A choice that the search would hide clears the search.
    assert lit(page)[3] == ["30"]
    for name in ["from", "km"]:
        page.locator("#edges th").get_by_role("button", name=name).dblclick()
        assert cells(page, 1)[:3] == ["44", "43", "42"]


def test_every_view_works_from_the_keyboard(report):
    page = report("network.csv")
    stops = []
    for _ in range(13):
        page.keyboard.press("Tab")
        stops.append(page.evaluate("document.activeElement.closest('[id]').id"))
    assert {"colour-by", "network", "legend", "zoom-in", "order", "profile", "search"} <= set(stops)
    page.locator("#network").press("End")
    page.keyboard.press("ArrowLeft")
    assert lit(page)[3] == ["8"]
    before = coloured(page, HALO)
    page.keyboard.press("+")
    assert len(coloured(page, HALO)) > 1.5 * len(before)
    page.locator("#order [tabindex='0']").press("ArrowUp")
    assert lit(page)[1] == ["1"]
    page.locator("#profile").press("ArrowRight")
    assert lit(page)[3] == ["9"]
    page.get_by_role("button", name="Explain edge 2,").press("Enter")
    assert lit(page)[3] == ["2"]


def test_names_that_look_like_markup_show_as_text(report):
    names = [
        "<img src=x onerror=alert(1)>",
        "</script><script>alert(2)</script>",
        "<!--<script>",
        "$data &lt;",
    ]
    with Path("<b>.csv").open("w", newline="") as file:
        rows = [(name, names[i - 1], name) for i, name in enumerate(names)]
        csv.writer(file).writerows([("source", "target", "<i>who</i>"), *rows])
    page = report("<b>.csv", "--group-by", "<i>who</i>")
    assert cells(page, 2) == cells(page, 4) == names
    assert cells(page, 1, "#groups tbody tr")[::2] == names[::2]
    assert page.title().startswith("<b>.csv") and page.inner_text("#groups-title") == "By <i>who</i>"
    page.locator(ROWS).nth(1).click()
    assert f"{names[1]} – {names[0]}" in why(page)
    assert page.locator("img, i, header b").count() == 0 and page.locator("script").count() == 2


def test_weights_count_as_copies(report):
    Path("lanes.txt").write_text("a b 2\nb c 1\nc a 1\nc d 0\n")
    page = report("lanes.txt", "--weight", 3)
    assert cells(page, 8)[0] == "0 1"
    page.locator(ROWS).nth(0).click()
    assert "2 × 2 × 2 / 6 = 4/3" in why(page)
    page.locator(ROWS).nth(3).click()
    assert "weight is 0" in why(page)
    Path("lanes.txt").write_text("a b 10000000000000001\nb c 1\n")
    page = report("lanes.txt", "--weight", 3)
    page.locator(ROWS).nth(0).click()
    assert "The forests are left out" in page.inner_text("header")
    assert "10000000000000001 × 1 × 10000000000000001 / 10000000000000001 = 10000000000000001" in why(page)


def test_a_graph_without_edges_gets_only_the_answer(report):
    Path("loop.txt").write_text("a a\n")
    page = report("loop.txt")
    assert "no edges" in page.inner_text("h1") and not page.is_visible("#network")


def test_a_long_chain_fits_a_phone_and_scrolls_to_the_choice(report):
    Path("chain.txt").write_text(
        "0 1\n0 1\n" + "".join(f"{v - s} {v}\n" for v in range(2, 151) for s in (1, 2))
    )
    page = report("chain.txt", width=375)
    page.fill("#search", "100 101")
    page.locator(ROWS).first.click()
    assert "set 100 → set 101 → set 102 → 46 more sets → set 149" in why(page)
    frame, node = (page.locator(selector).bounding_box() for selector in ("#order", "#order g.lit"))
    assert frame["y"] <= node["y"] <= frame["y"] + frame["height"] - node["height"]
    assert 0 < page.locator("#why").bounding_box()["y"] < 600
    assert page.evaluate("document.documentElement.scrollWidth") == 375


@pytest.mark.parametrize("limit", ["MOST_SETS", "MOST_ROWS", "ROOM_FOR_TEXT"])
def test_what_is_past_a_limit_is_said_to_be_left_out(report, monkeypatch, limit):
    monkeypatch.setattr(f"arboricity._report.page_data.{limit}", 30)
    monkeypatch.setattr("arboricity._report.page_data.MOST_DRAWN_SETS", 5)
    monkeypatch.setattr("arboricity._report.excerpt.WHOLE", (10, 100))
    monkeypatch.setattr("arboricity._report.excerpt.MOST_VERTICES", 10)
    Path("chain.txt").write_text(
        "0 1\n0 1\n" + "".join(f"{v - s} {v}\n" for v in range(2, 51) for s in (1, 2))
    )
    page = report("chain.txt")
    notes = " ".join(page.locator(".note").all_inner_texts())
    listed = int(page.inner_text("#found").split()[2])
    assert "Drawn: 18 of the 100 edges" in notes and "first 5 of 50 prime sets" in notes
    assert 18 <= listed < 100 and f"Listed: {listed} edges" in notes
    page.locator(ROWS).last.click()
    assert "sets that this page leaves out" in why(page)


@needs_shared
def test_a_million_edges_make_a_small_page_that_works(report):
    page = report(SHARED / "graphs" / "loc-gowalla.txt.gz")
    assert Path("report.html").stat().st_size < 6_000_000
    assert "44 forests, and 24,529 of its 950,327 edges" in page.inner_text("h1")
    assert "Left out: 925,798 edges" in page.inner_text("main")
    page.locator(ROWS).first.click()
    assert lit(page)[:3] == (1, ["0"], 1) and "44 × 1 / 24529 = 44/24529" in why(page)


@pytest.mark.parametrize("width", [1280, 360])
def test_given_owners_it_leads_with_them_and_explains_the_chosen_one(report, width):
    Path("three.csv").write_text("from,to,owner\na,b,<b>Ann</b>\nb,c,Bo\nc,a,Cy\nc,d,Cy\nd,e,Di\n")
    page = report("three.csv", "--players", "owner", "--total", "600.00", width=width)
    assert page.inner_text("h1").startswith("4 owners") and "columns 'from' and 'to'" in page.inner_text(
        "#read"
    )
    rows = [" ".join(text.split()) for text in page.locator("#groups tbody tr").all_inner_texts()]
    assert (rows[0], rows[-1]) == (
        "<b>Ann</b> 300.00 200.00 175.00",
        "Di 300.00 0.00 75.00",
    )
    alone, fair, _ = (
        bar.bounding_box()["width"] for bar in page.locator("#groups tbody tr:first-child i").all()
    )
    assert fair / alone == pytest.approx(2 / 3, abs=0.02)
    page.click("#groups >> text=Bo")
    assert "<b>Ann</b> and Bo pay 4/3 and would cost 1 alone" in why(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_python_writes_the_same_page_and_samples_for_many_owners():
    assert main(["report", "network.csv", "--players", "owner", "-o", "command.html"]) == 0
    arb.report(arb.read("network.csv"), "python.html", players="owner")
    assert Path("python.html").read_bytes() == Path("command.html").read_bytes()
    arb.report([(v, v + 1) for v in range(23)], "many.html", players=range(23), samples=40)
    text = Path("many.html").read_text(encoding="utf-8")
    assert "estimates from 40 random orders" in text and "nucleolus is left out" in text
