"""The HTML reference, in a real Chromium, opened as a file."""

import random

import pytest
from playwright.sync_api import sync_playwright

from dosebook.calculators import forward_function
from dosebook.equations import registry
from dosebook.equations.core.examples import example_inputs

from support import close, nested, program


@pytest.fixture
def page(reference):
    browser_path = program("chromium", "chromium-browser", "google-chrome")
    problems = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page = browser.new_page(viewport={"width": 375, "height": 700}, offline=True)
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("file:", "data:")) or problems.append(request.url)
            ),
        )
        page.goto((reference / "index.html").as_uri())
        yield page
        browser.close()
    assert problems == []


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_every_calculator_agrees_with_python(page):
    chance = random.Random(2)
    cases = [
        [
            one.id,
            {label: value * chance.uniform(0.4, 1) for label, value in example_inputs(one).items()},
        ]
        for one in registry.values()
    ]
    found = page.evaluate(
        """cases => cases.map(([id, values]) => {
            const form = document.querySelector(`form[data-equation="${id}"]`);
            for (const input of form.querySelectorAll("input")) input.value = values[input.name];
            form.dispatchEvent(new Event("input"));
            return Number(form.querySelector("output").dataset.value);
        })""",
        cases,
    )
    assert found == close(
        [forward_function(registry[name])(**nested(values)) for name, values in cases]
    )


def test_typing_values_good_and_bad(page):
    form = page.locator('form[data-equation="nepm.hil_ingestion_threshold"]')
    assert form.locator("output").inner_text() == "48"
    for typed, shown, message in (
        ("30", "96", ""),
        ("0", "?", "must be above 0"),
        ("1,5", "?", "no comma"),
        ("", "?", "needs a number"),
        ("600", "1920", "implausible"),
    ):
        form.locator('[name="BW"]').fill(typed)
        assert (
            form.locator("output").inner_text() == shown
            and message in form.locator(".message").inner_text()
        )


def test_search_and_calculate_by_keyboard_on_a_phone(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.keyboard.press("/")
    page.keyboard.type("nepm:21")
    assert page.locator("#matches a").count() == 1
    page.keyboard.press("Enter")
    assert page.url.endswith("#nepm.pef_indoor")
    for _ in range(4):
        if page.evaluate("document.activeElement.name") != "DL":
            page.keyboard.press("Tab")
    page.keyboard.type("0.5")
    assert page.locator('[id="nepm.pef_indoor"] output').inner_text() == "2000000"


def test_links_lead_somewhere_and_each_model_has_its_diagram(page):
    lost = page.evaluate(
        "[...document.querySelectorAll('a[href]')].map(a => "
        "a.getAttribute('href').slice(1)).filter(id => !document.getElementById(id))"
    )
    assert lost == []
    assert (
        page.locator('[id="nepm.hil_dust_threshold"] table a[href="#nepm.pef_outdoor"]').count()
        == 1
    )
    assert page.locator("svg.diagram").count() == sum(
        len(one.steps) > 1 for one in registry.values()
    )
    assert page.locator('[id="vapour.vf_sesp"] mfrac').first.bounding_box()["height"] > 40
