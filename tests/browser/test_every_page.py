"""What must hold on every page: it fits, it answers the hand, and axe-core finds no fault."""

import pytest
from playwright.sync_api import expect

from altmin_ui.models import model_for
from altmin_ui.scenes.storage import MODEL_PAGES
from scripts.local_server import ROOT

PLAYER_PAGES = ("", *MODEL_PAGES, "lessons")
AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"


@pytest.mark.parametrize("page", MODEL_PAGES)
def test_every_preset_fits_a_small_screen_and_plays(play, page):
    player = play(f"/{page}")
    player.drag(player.root.locator("[data-handle]").first, 10, -25)
    for key in model_for(page).presets:
        player.choose("Preset", key)
        assert player.scene == model_for(page).preset(key)
        assert player.number("frame") == player.number("frames") - 1 > 0
        for slider in player.root.get_by_role("slider").all():
            expect(slider).to_be_in_viewport(ratio=1)
        player.press("Restart")
        player.press("Step forward")
        assert player.number("frame") == 1
        assert not player.root.locator('path[d*="NaN"], path[d*="Infinity"]').count()


def faults(page):
    page.add_script_tag(path=AXE)
    found = page.evaluate("axe.run('[data-testid=stMain]')")
    assert found["passes"]
    return [(fault["id"], fault["nodes"][0]["html"]) for fault in found["violations"]]


@pytest.mark.parametrize("name", ["rate_lab", "theory"])
def test_axe_finds_nothing_on_a_page_without_a_player(visit, name):
    page = visit(f"/{name}")
    expect(page.locator(".js-plotly-plot")).to_have_count(3, timeout=60_000)
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0, timeout=60_000)
    assert faults(page) == []


@pytest.mark.parametrize("page", PLAYER_PAGES)
def test_axe_finds_nothing_and_a_phone_needs_no_sideways_scroll(play, page):
    player = play(f"/{page}", color_scheme="dark" if len(page) % 2 else "light")
    player.press("Export")
    expect(player.page.get_by_test_id("stSkeleton")).to_have_count(0)
    assert faults(player.page) == []

    player.page.set_viewport_size({"width": 390, "height": 844})
    player.page.wait_for_function(
        """() => [...document.querySelectorAll(".am-player :is(button, input, select, .am-panel)")]
          .every((element) => element.getBoundingClientRect().right <= 390)"""
    )
