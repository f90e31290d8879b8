import os


class T:
    removed = 10.0
    longest = 10.0
    fleet = 0.1
    tails = 0.1
    adopt = 0.03
    k1 = 2
    k2 = 0.1
    k3 = 0.04
    k4 = 0
    work = 100e6
    grain = 3e-4
    walkers = 8
    wh0 = 0.8
    wh1 = 0.05
    ws0 = 0.8
    ws1 = 0.2
    ch0 = 0.05
    ch1 = 0.005
    children = 24
    readopt = 2.0
    pheromone = 0.0
    guide = 1
    adaptive = 0
    conc = 1.0
    eps = 0.005
    oh0 = 1.0
    oh1 = 0.02
    part = 250
    owalk = 4
    reduce = 0.4
    ap = 3.0
    ins = 0.02
    rh = 0.1
    resample = 1
    odds = 0.3
    looks = 3
    slack = 1.0
    fail = 1
    pap = 3.0
    pins = 0.02
    life = 5
    short = 2
    ph0 = 0.3
    ph1 = 0.02
    pros = 2
    ps = 0.2
    cap = 1.0
    elite = 0.2
    a = 0.25
    b = 0.9
    c = 0.8


for kv in os.environ.get("TUNE", "").split():
    k, v = kv.split("=")
    assert hasattr(T, k), k
    setattr(T, k, type(getattr(T, k))(float(v)) if k not in ["a", "b", "c", "k4"] else float(v))
