import json

import pytest

from foodweb_gui.cli.main import main
from foodweb_gui.files.project_writer import save


@pytest.fixture
def foodweb(tmp_path, capsys):
    def run(command, project, *options):
        path = tmp_path / "web.foodweb"
        save(project, path)
        try:
            status = main([command, str(path), *options])
        except SystemExit as exit:
            status = exit.code
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if "--json" in options else printed.out, printed.err

    return run
