import json
import os

TUNE = dict(
    spread=0.3,
    lspread=0.3,
    shift=1.0,
    level=1,
    terminal=1,
    a0=0.1,
    awarm=0.05,
    amin=0.01,
    half=60,
    eps=1,
    short=2,
    depth=2,
    work=1.0,
    warm=0.3,
    tol=0.0,
)
TUNE.update(json.loads(os.environ.get("TUNE", "{}")))
