"""A cheap boat with a hull, two sheets and a structure, and edits such as a designer makes."""

import copy

import tomli_w

from tests import shapes

ALLOY = "5083-H111"
ZONE = {"laminate": "skin", "longitudinals": 1, "longitudinal": "bar", "frame": "bar"}
TABLES = {
    "name": "Launch",
    "craft": "motor",
    "category": "C",
    "speed_kn": 22,
    "hull": {"file": "hull.stl", "up": "z", "bow": "+x"},
    "masses": {
        "file": "masses.csv",
        "items": [{"name": "hull", "mass_kg": 3000, "at_m": [4.6, 0, 0.7]}],
    },
    "crew": {"limit": 4, "at_m": [4, 0, 1.6]},
    "stability": {"deck": "enclosed"},
    "powering": {"installed_kw": 250, "efficiency": 0.55},
    "laminates": {"skin": [{"material": ALLOY, "thickness_mm": 6}]},
    "sections": {
        "bar": {"shape": "flat_bar", "material": ALLOY, "height_mm": 90, "thickness_mm": 8}
    },
    "structure": {"frame_spacing_m": 2.5, "bottom": ZONE},
}
OPTIONAL = {
    "powering": TABLES["powering"],
    "structure": TABLES["structure"],
    "windage": {},
    "openings": [{"name": "vent", "at_m": [2, 1, 1.4]}],
    "compartments": [{"name": "aft", "x_m": [0, 3]}],
    "tanks": [{"name": "fuel", "x_m": [3, 4], "y_m": [-0.5, 0.5], "z_m": [0.2, 0.6]}],
    "todo": ["weigh the 25 kg anchor"],
    "display_units": "us",
    "water_density_kg_m3": 1025.0,  # the default, which is then no assumption
    "variants": [{"name": "other load", "set": {"masses": {"file": "other.csv"}}}],
}


class Launch:
    """Its files are in `folder`. Change `tables`, and `save`."""

    def __init__(self, folder):
        self.folder, self.path, self.tables = folder, folder / "boat.toml", copy.deepcopy(TABLES)
        self.save_hull()
        self.save_sheet(600)
        self.save_sheet(900, "other.csv")
        self.save()

    def save(self):
        self.path.write_text(tomli_w.dumps(self.tables), encoding="utf-8")

    def save_hull(self, beam=3.0, name="hull.stl"):
        shapes.save(shapes.chine_prism(beam=beam), self.folder / name)

    def save_sheet(self, mass_kg, name="masses.csv", item="engine", encoding="utf-8"):
        text = f"name,mass_kg,x_m,y_m,z_m\n{item},{mass_kg},3,0,0.6\n"
        (self.folder / name).write_text(text, encoding=encoding)

    def set_mass(self, mass_kg):
        self.tables["masses"]["items"][0]["mass_kg"] = mass_kg
        self.save()

    def set_plating(self, mm):
        self.tables["laminates"]["skin"][0]["thickness_mm"] = mm
        self.save()

    def edit(self, kind, random):
        tables = self.tables
        match kind:
            case "mass":
                tables["masses"]["items"][0]["mass_kg"] = random.randrange(2500, 4000)
            case "sheet":  # which is read with a warning when it is not UTF-8
                encoding = random.choice(["utf-8", "cp1252"])
                name = tables["masses"]["file"]
                self.save_sheet(random.randrange(300, 900), name, "moteur à bord", encoding)
            case "other sheet":
                self.save_sheet(random.randrange(300, 900), "other.csv")
            case "hull":
                self.save_hull(random.uniform(2.8, 3.3), tables["hull"]["file"])
            case "other hull":
                tables["hull"]["file"] = f"hull {random.randrange(99)}.stl"
                self.save_hull(random.uniform(2.8, 3.3), tables["hull"]["file"])
            case "laminate":
                self.set_plating(random.uniform(4, 12))
            case "weighed":
                tables["masses"]["structure"] = "structure" in tables
            case key if tables.pop(key, None) is None:
                tables[key] = OPTIONAL[key]
        if "structure" not in tables:
            tables["masses"].pop("structure", None)
        self.save()


EDITS = ["mass", "sheet", "other sheet", "hull", "other hull", "laminate", "weighed", *OPTIONAL]
