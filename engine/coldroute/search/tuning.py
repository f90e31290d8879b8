import os


class T:
    removed = 10.0
    longest = 10.0
    fleet = 0.1
    tails = 0.1
    adopt = 0.03
    k1 = 2
    k2 = 0.1
    k3 = 0.1
    k4 = 0
    work = 100e6
    grain = 3e-4
    walkers = 8
    wh0 = 0.3
    wh1 = 0.01
    ws0 = 0.9
    ws1 = 0.2
    ch0 = 0.03
    ch1 = 0.005
    children = 12
    readopt = 3.0
    pheromone = 0.0
    guide = 1
    adaptive = 0
    conc = 1.0
    eps = 0.002
    oh0 = 1.0
    oh1 = 0.01
    part = 250
    owalk = 4
    reduce = 0.4
    ap = 3.0
    ins = 0.02
    rh = 0.1
    resample = 1
    a = 0
    b = 0
    c = 0


for kv in os.environ.get("TUNE", "").split():
    k, v = kv.split("=")
    assert hasattr(T, k), k
    setattr(T, k, type(getattr(T, k))(float(v)) if k not in ["a", "b", "c", "k4"] else float(v))
