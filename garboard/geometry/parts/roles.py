"""What a piece of a boat can be, and the words that designers name them by."""

import re
import unicodedata
from functools import cache

import numpy as np

from garboard.geometry.model import SEPARATOR

SKIN = ("shell", "transom", "deck")
PLATED = (*SKIN, "superstructure", "recess")
FOILS = ("keel", "bulb", "skeg", "board", "rudder")
APPENDAGES = (*FOILS, "rail", "beam")  # they float the boat, but are no part of its canoe body
OUTFIT = ("bulwark", "rig", "fitting", "ignored")  # they float nothing
ROLES = (*PLATED, *APPENDAGES, *OUTFIT)
_REVERSE = 0.05  # of the normal: a transom that leans forward by 3° faces the sky
IN_LENGTH = (*SKIN, "bulwark")

# English, French, German, Dutch, Italian, Spanish and the Nordic languages, without accents. The
# first that matches wins, so "keel bulb" is a bulb, "rudder stock" a fitting and "boom rail" rig.
_WORDS = {
    "ignored": r"water ?(plane|surface|level)|sea|ground|floor plane|trailer|cradle|manikin",
    "fitting": r"fitting|hardware|cleat|winch|stanchion|pulpit|pushpit|(guard|hand|grab) ?rail"
    r"|railing|life ?line|tiller|stock|^outboard$|outboard (motor|engine)|ramp|engine|motor$"
    r"|prop(eller)?|shaft|strut|anchor|davit|ladder|oar|fender|accastillage|helice|moteur|beschlag"
    r"|beschlage|pinne|reling",
    "rig": r"rig(ging)?|mast|boom|spar|bowsprit|sprit|gaff|spreader|shroud|(fore|back) ?stay|sail"
    r"|mainsail|headsail|staysail|jib|genoa|spinnaker|gennaker|mizzen|greement|bome|voile|foc"
    r"|rigg|baum|segel|grosssegel|fock|giek|zeil|fok|albero|boma|vela|randa|fiocco|mastil|botavara"
    r"|seil|sejl",
    "bulb": r"bulb|torpedo|bulbe|bombe|kielbombe|bulbo",
    "rudder": r"rudder|safran|gouvernail|ruder|ruderblatt|roer|timone|timon|ror|roder|leme",
    "board": r"(centre|center|dagger|lee|bilge) ?(board|plate)|derive|schwert|zwaard|deriva|orza",
    "skeg": r"skeg|deadwood|aileron|scheg|totholz",
    "keel": r"keel|fin|quille|kiel|kielflosse|chiglia|quilla|quilha|kol|kjol",
    "rail": r"(spray|rub|toe) ?(rail|strip)|(rubbing|lifting) ?strake|rail|liston|virure"
    r"|scheuerleiste|spritzleiste|berghout|bottazzo",
    "beam": r"cross ?beam|beam|aka|trampoline|tramp|poutre|trampolin|traversa",
    "bulwark": r"bulwark|pavois|schanzkleid|verschansing|murata|amurada",
    "superstructure": r"superstructure|(deck|wheel|pilot|dog) ?house|cabin|coach ?roof|rouf|roof"
    r"|timonerie|aufbau|aufbauten|kajute|kajuit|opbouw|tuga|caseta",
    "recess": r"cockpit|recess|plicht|kuip|pozzetto|banera",
    "transom": r"transom|tableau|spiegel|specchio|espejo|akterspegel",
    "deck": r"(fore|aft|side|main)? ?deck|pont|dek|coperta|cubierta|dack|dekk",
}
# "Hull with keel" is the hull, and so are "keel plank" and "board case".
_HULL_WORDS = (
    r"hull|shell|topside|bottom|bilge$|plank|planking|garboard|panel|plating|case|trunk|coque|carene"
    r"|rumpf|romp|scafo|casco|skrov|skrog"
)


@cache
def role_in_name(name: str) -> str:
    """The role that a layer or object's name says; "" if none. Its last step counts first."""
    for step in reversed(name.split(SEPARATOR)):
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", step).casefold().replace("ø", "o")
        plain = unicodedata.normalize("NFKD", spaced).encode("ascii", "ignore").decode()
        words = re.sub(r"[^a-z]+", " ", plain).strip()
        if re.search(rf"\b({_HULL_WORDS})s?\b", words):
            return "shell"
        for role, pattern in _WORDS.items():
            if re.search(rf"\b({pattern})s?\b", words):
                return role
    return ""


def beyond_the_sheer(roles: np.ndarray, normals_z: np.ndarray) -> np.ndarray:
    """Whether each triangle of a canoe body is deck, stands on it, or is a reverse transom."""
    return (roles != "shell") & ((roles != "transom") | (normals_z > _REVERSE))
