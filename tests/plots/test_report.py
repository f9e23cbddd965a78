import base64
from html.parser import HTMLParser

import numpy as np
import pytest

import burnin as bi
from burnin.plots.decision import decision_plot
from burnin.plots.report import report_page

MEEKER = bi.load_dataset("meeker")


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_page_is_whole_and_keeps_the_users_text_as_text():
    unit, name = "<u>$h_$ & co", '<em class="a">.csv'
    data = bi.LifeData.from_intervals(MEEKER.lower, MEEKER.upper, MEEKER.counts, unit=unit)
    decision = bi.decide(data, 8760, target=0.999, resamples=20)
    page = Page(report_page(decision, name))
    assert not {"u", "em", "script", "link"} & {tag for tag, _ in page.tags}
    for text in (unit, name, decision.conclusion, *decision.warnings, *decision.assumptions):
        assert text in page.text
    linked = [found for _, found in page.tags if {"src", "href"} & set(found)]
    assert len(linked) == 2
    for image in linked:
        assert image["alt"]
        assert base64.b64decode(image["src"].removeprefix("data:image/png;base64,"))[1:4] == b"PNG"


def test_the_plot_shows_the_fitted_curves_and_the_plan():
    decision = bi.decide(MEEKER, 1000, target=0.999, resamples=20)
    top, bottom = decision_plot(decision).axes
    life = decision.fit.lifetime
    times, values = top.lines[0].get_data()
    assert values == pytest.approx(life.sf(times + 1000) / life.sf(times))
    assert bottom.lines[0].get_ydata() == pytest.approx(life.cdf(times))
    (dot,) = (line for line in top.lines if line.get_gid() == "optimum")
    assert dot.get_xydata()[0] == pytest.approx([decision.plan.time, 0.999])


@pytest.mark.parametrize(
    ("data", "how"),
    [
        (MEEKER, {"costs": bi.Costs(major=5, field=500)}),
        (MEEKER, {"target": 0.5, "model": "exponential", "resamples": 0}),
        (bi.LifeData([30, 48], [1, 0], [1, 99]), {"costs": bi.Costs(field=5), "model": "weibull"}),
        (bi.LifeData([1, 40, 90, 900, 5000]), {"target": 0.9999, "model": "gamma"}),
    ],
    ids=["forever", "flat", "endless band", "unreachable"],
)
def test_every_verdict_can_be_drawn(data, how):
    decision = bi.decide(data, 100, **{"resamples": 10} | how)
    figure = decision_plot(decision)
    figure.canvas.draw()
    low, high = figure.axes[0].get_ylim()
    assert np.isfinite([low, high]).all()
    assert low < decision.plan.value < high


def test_only_a_decision_can_be_drawn():
    with pytest.raises(bi.InputError, match="result of decide"):
        decision_plot(MEEKER)
