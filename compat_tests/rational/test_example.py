"""The paper's comparison runs, and shows what the manual says it shows."""

from examples.husek_interpolation import main


def test_comparison(tmp_path, capsys):
    rows = main(["--degrees", "2", "9", "--figure", str(tmp_path / "comparison.png")])
    errors = {row[:3]: row[3] for row in rows}
    for (_, method, _), error in errors.items():
        if method == "standard" or method.endswith("circle"):
            assert error < 1e-12
    assert errors["product", "whole, real", 9] > 1e-8
    assert len(capsys.readouterr().out.splitlines()) == 1 + len(rows)
    assert (tmp_path / "comparison.png").read_bytes().startswith(b"\x89PNG")
