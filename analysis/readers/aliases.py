"""The one table of other people's names for our signals.

A label is looked up without its side, unit, case, accents, spaces and punctuation, so `R Tib. Ant`
and `tibAnt_right [mV]` are both `tibant`. Entries are separated by spaces. A family's fillers may
stand before or after a name; any other word (`moment`, `velocity`, `beta`) makes it no match.
"""

from analysis.channels import Side

SIDE_NAMES: dict[Side, str] = {
    "left": "left links gauche izquierda izquierdo sinistra sinistro esquerda esquerdo",
    "right": "right rechts droite droit derecha derecho destra destro direita direito",
}
#: Trusted in a label, but not in a file's name, where they may be someone's initials.
SIDE_ABBREVIATIONS: dict[Side, str] = {"left": "l lt lft izq sx", "right": "r rt rgt der dx"}

ANGLE_FILLERS = (
    "angle angles anglesv ang angulo angolo winkel joint gonio goniometer goniometro "
    "electrogoniometer deg degrees rad radians sagittal flexion mean norm raw filtered "
    "de del du la"
)
ANGLES = {
    "pelvis_tilt": "pelvistilt pelvictilt",
    "pelvis_obliquity": "pelvisobliquity pelvicobliquity pelvislist pelviclist",
    "pelvis_rotation": "pelvisrotation pelvicrotation pelvisrot",
    "hip": "hip hipflexion hipflex hipflexext hipflexionextension hipfe cadera anca hanche hufte "
    "huft",
    "hip_adduction": "hipadduction hipadd hipadductionabduction",
    "hip_rotation": "hiprotation hiprot hipinternalrotation",
    "knee": "knee kneeflexion kneeflex kneeflexext kneeflexionextension kneefe kneeextension "
    "rodilla ginocchio genou knie joelho",
    "ankle": "ankle ankledorsiflexion ankleflexion ankleflex ankledorsiplantarflexion "
    "ankledorsiflexionplantarflexion dorsiflexion tobillo caviglia cheville sprunggelenk",
    "foot_progression": "footprogression footprogress footprog",
}
#: A goniometer's axis, with no joint named. It is read as the knee, with a notice.
GONIOMETER_AXES = "fx flexo flexoextension flexionextension flexext flexion"

#: A joint's X, Y and Z in the conventional gait model (Plug-in Gait), whose signs are ours.
JOINTS: dict[str, tuple[str | None, str | None, str | None]] = {
    "pelvis": ("pelvis_tilt", "pelvis_obliquity", "pelvis_rotation"),
    "hip": ("hip", "hip_adduction", "hip_rotation"),
    "knee": ("knee", None, None),
    "ankle": ("ankle", None, None),
    "footprogress": (None, None, "foot_progression"),
    "footprogression": (None, None, "foot_progression"),
}

CONTACT_FILLERS = "foot switch sw fsw fs fsr contact sensor pressure force insole norm raw v head"
CONTACTS = {
    "heel": "heel talon tallone ferse rearfoot hindfoot",
    "met1": "met1 mt1 m1 meta1 metatarsal1 mth1 1stmet 1stmetatarsal firstmetatarsal "
    "medialforefoot",
    "met5": "met5 mt5 m5 meta5 metatarsal5 mth5 5thmet 5thmetatarsal fifthmetatarsal "
    "lateralforefoot",
    "forefoot": "forefoot fore toe toes ball metatarsal metatarsals antepie punta "
    "vorfuss avantpied",
    "contact": "contact footswitch fsw baso basography basographic stance",
}
#: Without a side, these could be anything.
ONLY_WITH_A_SIDE = "m1 m5 fore ball stance"

FORCE_FILLERS = "total insole foot n bw newton newtons norm raw filtered"
FORCES = {
    "vgrf": "vgrf grfv grfz grfvertical verticalgrf verticalforce forcevertical fz forcez "
    "totalforce verticalgroundreactionforce groundreactionforcevertical groundforcevy "
    "groundforce1vy 1groundforcevy",
}
#: These do not say that the force is the vertical one, so they only suggest it.
FORCE_HINTS = "force grf load kraft fuerza forza"
#: One leg's force in three axes.
FORCE_VECTORS = "groundreactionforce grf groundforce"

MUSCLE_FILLERS = (
    "emg semg voltage muscle ch channel sensor norm raw env envelope rms filtered mv uv "
    "0 1 2 3 4 5 6 7 8 9"
)
MUSCLES = {
    "emg_soleus": "soleus sol so soleo",
    "emg_tibialis_anterior": "tibialisanterior tibialisant tibanterior tibant ta tibialanterior "
    "anteriortibialis anttib tibialeanteriore",
    "emg_tibialis_posterior": "tibialisposterior tibialispost tibpost tp tibialposterior",
    "emg_gastrocnemius_lateralis": "gastrocnemiuslateralis gastrocnemiuslateral gastrocnemiuslat "
    "lateralgastrocnemius latgastrocnemius latgastroc latgastro latgast latgas latg gastroclat "
    "gastlat gaslat gl lg gal lgs gemelolateral gemeloexterno gastrocnemiolateral",
    "emg_gastrocnemius_medialis": "gastrocnemiusmedialis gastrocnemiusmedial gastrocnemiusmed "
    "medialgastrocnemius medgastrocnemius medgastroc medgastro medgast medgas medg gastrocmed "
    "gastmed gasmed gm mg gam gemelomedial gemelointerno gastrocnemiomedial",
    "emg_vastus_lateralis": "vastuslateralis vastuslateral vastuslat vastlat vaslat latv vl vlo "
    "vastolateral vastoexterno vastolaterale",
    "emg_vastus_medialis": "vastusmedialis vastusmedial vastusmedius vastusmed vastmed vasmed medv "
    "vm vmo vastomedial vastointerno vastomediale",
    "emg_rectus_femoris": "rectusfemoris rectusfem rectfem recfem rectus rect rf rectofemoral "
    "rectoanterior rettofemorale",
    "emg_biceps_femoris": "bicepsfemoris bicepsfem bicepfem bicfem bifem bf bflh bicepsfemoral "
    "lateralhamstrings lateralhamstring lathams latham",
    "emg_semitendinosus": "semitendinosus semitendinoso semitend semiten st medialhamstrings "
    "medialhamstring medhams medham",
    "emg_peroneus_longus": "peroneuslongus fibularislongus perlong peroneus peroneal pl pe "
    "peroneolargo",
    "emg_gluteus_maximus": "gluteusmaximus gluteusmax glutmax glmax gmax gluteomayor",
    "emg_gluteus_medius": "gluteusmedius gluteusmed glutmed glmed gmed gluteomedio",
    "emg_tensor_fasciae_latae": "tensorfasciaelatae tensorfascialata tfl",
    # These do not say which head or muscle, so they are not compared with any one's reference.
    "emg_gastrocnemius": "gastrocnemius gastroc gastro gast gas gemelo",
    "emg_hamstrings": "hamstrings hamstring hams ham",
}
#: Too short to trust, except beside other muscles.
MUSCLES_IN_COMPANY = {
    "emg_gluteus_medius": "me",
    "emg_gluteus_maximus": "ma",
    "emg_tensor_fasciae_latae": "fl",
}

MARKER_FILLERS = "marker study position pos"
#: Best first: where a file has several, the earliest here is used.
FOOT_MARKERS = {
    "heel": "hee heel heel1 cal calc calcaneus fcc ca",
    "toe": "toe mt2 met2 meta2 fm2 sm toe1 toetip mt1 met1 meta1 fm1 d1m fm mt5 met5 meta5 fm5 "
    "d5m 5meta met",
}
PELVIS_MARKERS = "asi asis psi psis ias ips sacr sacrum sacral vsacral"

#: A label with one of these words is something else than the signal that it also names.
OTHER_QUANTITIES = (
    "moment moments torque power powers velocity vel speed acceleration acc accel gyro beta "
    "cop jc centre center sd std residual reserve tx ty tz px py pz vx vz mx my mz "
    "valgus varus abduction adduction rotation y z"
)

#: Words in a file's name that say what it holds, and not which walk it is.
FILE_CONTENTS = (
    "angle angles kinematics ik coordinates joint joints knee hip ankle gonio goniometer force "
    "forces grf vgrf kinetics plate plates emg semg electromyography envelopes event events "
    "marker markers trajectories contact contacts switch switches footswitch footswitches insole "
    "insoles signals data raw leg foot analog"
)
