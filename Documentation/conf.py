# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's configuration.

The pages link to each other and to the project's files by plain relative
paths, since that is all that a git forge understands. This turns such a link
into one of Sphinx's own, so that it is checked and works in the HTML too.
"""

from typing import Any

from docutils import nodes  # type: ignore
from sphinx import addnodes

project = "max69xx"
copyright = "The max69xx project"
highlight_language = "none"


def adopt_links(app: Any, tree: Any) -> None:
    for link in list(tree.findall(nodes.reference)):
        path = link.get("refuri", "")
        if not path or ":" in path or path.startswith("#"):
            continue

        text = nodes.inline("", "", *link.children)
        if path.endswith(".rst"):
            link.replace_self(addnodes.pending_xref(
                "", text, refdomain="std", reftype="doc", reftarget=path[:-4],
                refexplicit=True, refwarn=True, refdoc=app.env.docname))
        else:
            link.replace_self(addnodes.download_reference(
                "", "", text, reftarget=path))


def setup(app: Any) -> None:
    # Before Sphinx collects the files to download.
    app.connect("doctree-read", adopt_links, priority=100)
