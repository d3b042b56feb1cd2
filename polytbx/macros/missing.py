"""The toolbox's commands that polytbx does not have, each with the reason that a user is given."""

from collections.abc import Callable
from typing import Any, NoReturn

_GROUPS = {
    "sampling is left for later; c2d and d2c convert models": (
        "samp samph samph1 samph2 resamp resamph resamph1 resamph2 unsamp unsamph unsamph1 "
        "unsamph2 chsamp dilate laplace"
    ),
    "the LMI methods are left for later": (
        "lmianalysis lmihinfnorm lmipolytope lmirank lmisimstab lmispf lmispcof lmspf ellsta "
        "elliana ellides ellides2 ellista ptopana ptopdes ptopdes2 hermcoef"
    ),
    "H∞ and H2 design are left for later": (
        "mixeds h2 dssh2 dsshinf dssrch dssreg dssmin minsens covf"
    ),
    "polynomial state-feedback design is left for later": "psseig psslqr sofss",
    "robustness analysis is left for later": (
        "stabint edgetest ptopex isdiscstable tsyp sarea vset"
    ),
    "robustness plots are left for later": (
        "khplot ptopplot sareaplot vsetplot spherplot sphspectrum"
    ),
    "plots of coefficients and degrees are left for later": "picture pplot pplot3",
    "the toolbox's numerical routines are left for later": (
        "pencan clements clements1 plyap cgivens1 qzord schurst charact det2d"
    ),
    "it needs Simulink or MATLAB's user interface": (
        "polblock polymask polymask2 slblocks update sim2lmf sim2rmf pme"
    ),
    "write the indexing itself, as in P(i,j) or P{k} = M": "subsref subsasgn",
    "it is internal to the toolbox": "cl2str painit pkron",
    "it is one of the toolbox's demonstrations": (
        "demoB demoM demos poldemo poldemodebe poldemodet poldemomixsens poldemorobpar poldesk "
        "polrobustshow poltutorshow"
    ),
    "its call form in version 1 is unknown; old2new gives a pol, which can do this": (
        "pcoljoin prowjoin pput pdegco pnorm pdiag pshift"
    ),
    "this part of the Descriptor System Tools is left for later": (
        "ghanorm gbalmr grange gcrange gbilin1 gnrcf gnlcf grsfg glsfg gsklf gsorsf "
        "grasol glasol glinfldp gnehari eigselect1 eigselect2 galoc2"
    ),
    "it is a gateway to SLICOT; gzero, gminreal, gsdec and gklf do such work": (
        "sl_gstra sl_gminr sl_gsep sl_gzero sl_klf sl_glme"
    ),
}

MISSING: dict[str, str] = {name: why for why, names in _GROUPS.items() for name in names.split()}


def refusal(name: str) -> Callable[..., NoReturn]:
    """What stands for a missing command in Python: a function that says why it is not there."""

    def command(*arguments: Any, **keywords: Any) -> NoReturn:
        raise NotImplementedError(
            f"{name} is a toolbox command that is not implemented yet: {MISSING[name]}"
        )

    return command
