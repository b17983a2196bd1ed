"""The chart parts, against DrawingML (ECMA-376 Part 1, §21.2) and against the cells that they point at."""

import datetime as dt

import openpyxl
import pytest
from lxml import etree
from openpyxl.utils.datetime import to_excel

from tests.report.reading import parts

# The order of each element's children in the schema, dml-chart.xsd. Those that we never write are left out.
AXIS = (
    "axId scaling delete axPos majorGridlines title numFmt majorTickMark minorTickMark tickLblPos spPr txPr "
)
ORDER = {
    "chartSpace": "roundedCorners chart spPr",
    "chart": "title autoTitleDeleted plotArea legend plotVisOnly dispBlanksAs",
    "title": "tx layout overlay",
    "legend": "legendPos overlay txPr",
    "barChart": "barDir grouping varyColors ser gapWidth axId",
    "lineChart": "grouping varyColors ser marker axId",
    "scatterChart": "scatterStyle varyColors ser axId",
    "ser": "idx order tx spPr invertIfNegative marker cat val xVal yVal smooth",
    "scaling": "orientation max min",
    "catAx": AXIS + "crossAx crosses auto lblAlgn lblOffset tickLblSkip tickMarkSkip noMultiLvlLbl",
    "dateAx": AXIS + "crossAx crosses auto lblOffset baseTimeUnit majorUnit majorTimeUnit",
    "valAx": AXIS + "crossAx crosses crossBetween majorUnit",
    "numCache": "formatCode ptCount pt",
    "strCache": "ptCount pt",
}


@pytest.fixture(scope="module")
def charts(sample_report):
    return parts(sample_report, "xl/charts/")


def name(element):
    return etree.QName(element).localname


def found(element, path):
    return element.findall(
        "/".join(step if step in (".", "") else f"{{*}}{step}" for step in path.split("/"))
    )


def setting(element, path):
    (only,) = found(element, path)
    return only.get("val")


def axes(chart):
    return [element for element in chart.iter() if name(element) in ("catAx", "dateAx", "valAx")]


def test_the_papers_figures_are_there(charts):
    titles = [found(chart, "chart/title//t")[0].text for chart in charts]
    assert titles == [
        "Agents for each coming day",
        "On duty against needed",
        "Output against the contract",
        "Days by output as a share of target",
        "What was asked of each agent, and what was done",
        "Capacity, day by day",
        "Capacity as estimated over time",
        "Actual staffing, and what each model would have staffed",
        "The penalty that a 95% service level implies",
        "Profit given up by staffing for 95%",
    ]


def test_elements_are_in_the_order_of_the_schema(charts):
    for element in (each for chart in charts for each in chart.iter() if name(each) in ORDER):
        positions = [ORDER[name(element)].split().index(name(child)) for child in element]
        assert positions == sorted(positions)


def test_nothing_is_left_to_a_default_that_hides_it(charts):
    for chart in charts:
        across, up = axes(chart)
        assert [setting(axis, "delete") for axis in (across, up)] == ["0", "0"]
        assert [setting(axis, "axPos") for axis in (across, up)] == ["b", "l"]
        assert [setting(axis, "crossAx") for axis in (across, up)] == [
            setting(a, "axId") for a in (up, across)
        ]
        assert all(found(axis, "title//t")[0].text for axis in (across, up))
        assert {
            setting(each, "overlay") for each in found(chart, ".//title") + found(chart, ".//legend")
        } == {"0"}
        assert setting(chart, "roundedCorners") == setting(chart, ".//varyColors") == "0"
        lines = found(chart, ".//lineChart/ser") + found(chart, ".//scatterChart/ser")
        assert all(setting(series, "smooth") == "0" for series in lines)
        for key in ("idx", "order"):
            numbers = [setting(series, key) for series in found(chart, ".//ser")]
            assert len(set(numbers)) == len(numbers)


def test_the_values_kept_in_a_chart_are_those_of_its_cells(charts, sample_report):
    book = openpyxl.load_workbook(sample_report)
    for reference in (
        each for chart in charts for each in chart.iter() if name(each) in ("numRef", "strRef")
    ):
        tab, address = found(reference, "f")[0].text.split("!")
        cells = book[tab.strip("'")][address if ":" in address else f"{address}:{address}"]
        values = [
            to_excel(cell.value) if isinstance(cell.value, dt.date) else cell.value for (cell,) in cells
        ]
        read = float if name(reference) == "numRef" else str
        kept = {int(point.get("idx")): read(point[0].text) for point in found(reference, ".//pt")}
        assert kept
        assert kept == pytest.approx(
            {index: value for index, value in enumerate(values) if value is not None}
        )
        assert int(setting(reference, ".//ptCount")) == len(values)


def test_no_point_lies_off_its_axis(charts):
    for chart in charts:
        for axis, paths in zip(axes(chart), (["xVal"], ["val", "yVal"]), strict=True):
            if name(axis) == "valAx":
                values = [float(value.text) for path in paths for value in found(chart, f".//{path}//v")]
                assert float(setting(axis, "scaling/min")) <= min(values)
                assert float(setting(axis, "scaling/max")) >= max(values)


def test_lines_differ_by_more_than_colour(charts):
    for chart in charts:
        lines = found(chart, ".//lineChart/ser") + found(chart, ".//scatterChart/ser")
        looks = [(setting(each, "spPr/ln/prstDash"), setting(each, "marker/symbol")) for each in lines]
        assert len(set(looks)) == len(looks)


def test_each_chart_has_alternative_text(sample_report, charts):
    frames = [
        frame for drawing in parts(sample_report, "xl/drawings/") for frame in found(drawing, ".//cNvPr")
    ]
    assert len(frames) == len(charts)
    assert all(len(frame.get("descr").split()) > 10 for frame in frames)
