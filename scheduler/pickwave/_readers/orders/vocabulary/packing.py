"""The units in which goods are counted: pieces, dozens, boxes of 12, kilograms."""

from functools import lru_cache
from typing import Literal, NamedTuple

from pickwave._readers.orders.vocabulary.words import Words, words_of
from pickwave._readers.units import find_unit

_PIECE = Words("""
    ea each eaches pc pcs pce piece pieces unit units nos no item items single singles u un und
    st stk stck stuck stueck unite unites ud uds unidad unidades pz pezzo pezzi stuk stuks szt ks
    kpl s c_62 h_87 styck unidade unidades adet db шт
""")
# One of these is one piece of the product.
_SINGLE = Words("""
    bottle* btl bag bags jar jars can cans tin tins tube tubes tub tubs roll rolls set sets kit
    sheet sheets bar bars loaf packet* sachet* flasche* fl beutel glas dose dosen rolle* satz sack
    bouteille* botella* rouleau*
""")
_PACK = Words("""
    box boxes bx case cases cs ca carton* ctn ct pack packs pk pkg package* pallet* plt pal tray*
    crate* bundle* inner outer sleeve* multipack karton* kar krt kiste* palette* packung* paket*
    pak ve vpe gebinde colis boite* caisse* paquet* caja* paquete* scatol* confezion* doos
    caixa* opak* lot kartong* lada eske kasse baleni koli
""")
_FIXED_COUNTS = {
    12: Words("dozen dozens doz dz dzn dutzend dtz douzaine* docena* dozzin* dozijn duzia*"),
    144: Words("gross"),
    100: Words("hundred hundreds"),
    1000: Words("thousand thousands"),
}
_PAIR = Words("pair pairs pr prs paar paire paires par pares paio")
_LENGTH = Words("m mtr metre* meter* cm mm ft feet foot yd yard* lfm")
_COUNTED = Words("er pcs pieces units st stk stuck ea")
_ABBREVIATIONS = {"bx": "box", "c": "case", "ca": "case", "ctn": "carton", "ct": "carton"}
_ABBREVIATIONS |= {"pk": "pack", "plt": "pallet", "kar": "karton", "krt": "karton"}
_LINKS = Words("of x er a de zu mit di van per with")


class Packing(NamedTuple):
    """A unit of quantity. `key` is the same for all spellings of one unit.

    `size` is in pieces, or for a weight or volume in grams or millilitres; None if the name does
    not tell it.
    """

    kind: Literal["piece", "pair", "pack", "weight", "volume", "length", "unknown"]
    key: str
    size: float | None = None

    @property
    def dimension(self) -> str:
        return self.kind if self.kind in ("weight", "volume", "length") else "count"


PIECE = Packing("piece", "piece", 1)


@lru_cache(maxsize=1024)
def packing_of(text: str) -> Packing:
    """The unit that a cell such as "Nos", "Box of 12" or "kg" names."""
    words = words_of(text)
    key = " ".join(word.removesuffix("es" if word.endswith("xes") else "s") for word in words)
    if not words or _PIECE.covers(words) or _SINGLE.covers(_PIECE.without(words)):
        return PIECE
    if _PAIR.covers(words):
        return Packing("pair", "pair", 2)
    for count, names in _FIXED_COUNTS.items():
        if names.covers(_PIECE.without(words)):
            return Packing("pack", str(count), count)
    if measure := find_unit(text):
        return Packing(measure.measure, measure.name, measure.size)
    if _LENGTH.covers(words):
        return Packing("length", key)
    counts = [int(word) for word in words if word.isdecimal() and len(word) < 7]
    named = _LINKS.without(_PIECE.without(tuple(word for word in words if not word.isdecimal())))
    # "Box of 12" and "6 pcs" give a count; "Bag 25 kg" and "6 x 4" do not.
    says_what = _PACK.any_in(words) or (words[0].isdecimal() and _COUNTED.any_in(words))
    if len(counts) == 1 and counts[0] and says_what and not _PACK.without(named):
        return Packing("pack", str(counts[0]), counts[0])
    return (
        Packing("pack", _ABBREVIATIONS.get(key, key))
        if _PACK.any_in(words)
        else Packing("unknown", key)
    )


def says_piece(text: str) -> bool:
    """Whether the text is a word for a piece itself, and not for a bag or a bottle."""
    return _PIECE.covers(words_of(text))
