"""What can be observed of a species or a link. Unlike a parameter, each may be left blank."""

from functools import partial

from foodweb_gui.model.parameters import Parameter, Range

_observation = partial(Parameter, symbol="", range=Range.NOT_NEGATIVE, default=0.0)
_FLOW = "{biomass} per {time}"

BIOMASS = _observation("biomass", "Biomass", unit="{biomass}", help="Its observed biomass.")
PRODUCTION_RATE = _observation("pb", "P/B", unit="per {time}", help="Production over biomass.")
CONSUMPTION_RATE = _observation("qb", "Q/B", unit="per {time}", help="Consumption over biomass.")
EFFICIENCY = _observation(
    "ee", "EE", unit="", help="Ecotrophic efficiency: the share of production that is eaten or caught."
)
CATCH = _observation("catch", "Catch", unit=_FLOW, help="Catch or export, apart from that of fisheries in the web.")
IMPORTED_DIET = _observation(
    "imported_diet", "Imported diet", unit="", help="The share of its diet from outside the web."
)
GROWTH_EFFICIENCY = _observation("pq", "P/Q", unit="", help="Production over consumption. It stands in for P/B or Q/B.")
UNASSIMILATED = _observation(
    "unassimilated", "Unassimilated", unit="", help="The share of its food that it does not absorb."
)
ACCUMULATION = _observation(
    "accumulation", "Accumulation", unit=_FLOW, range=Range.ANY, help="Gain in biomass, plus net emigration."
)
IMPORT = _observation("import", "Import", unit=_FLOW, help="What reaches it from outside the web, as a flow.")
RESPIRATION = _observation("respiration", "Respiration", unit=_FLOW, help="For a web that is given as flows.")
TO_DETRITUS = _observation("to_detritus", "To detritus", unit=_FLOW, help="For a web that is given as flows.")

DIET = _observation("diet", "Diet", unit="", help="This prey's share of the predator's diet, from 0 to 1.")
FLOW = _observation("flow", "Flow", unit=_FLOW, help="The amount eaten, or for a fishery caught.")

OF_A_SPECIES = (
    *(BIOMASS, PRODUCTION_RATE, CONSUMPTION_RATE, EFFICIENCY, CATCH, IMPORTED_DIET),
    *(GROWTH_EFFICIENCY, UNASSIMILATED, ACCUMULATION, IMPORT, RESPIRATION, TO_DETRITUS),
)
OF_A_LINK = (DIET, FLOW)
