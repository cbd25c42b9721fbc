"""Saves variables as MATLAB does: with SciPy up to version 7, and with h5py as version 7.3.

A dict is a struct, a list a cell array, and a tuple of dicts an array of structs.
Run with a path, it writes the small file that the Java tests read.
"""

import sys

import h5py
import numpy as np
import scipy.io

CLASSES = {"float64": "double", "float32": "single"}


def for_scipy(value):
    if isinstance(value, dict):
        return {name: for_scipy(each) for name, each in value.items()}
    if isinstance(value, tuple):
        structs = np.empty((1, len(value)), dtype=[(name, object) for name in value[0]])
        for i, each in enumerate(value):
            structs[0, i] = tuple(for_scipy(each).values())
        return structs
    if isinstance(value, list):
        cells = np.empty((1, len(value)), dtype=object)
        for i, each in enumerate(value):
            cells[0, i] = for_scipy(each)
        return cells
    return value


def references(parent, name, values):
    store = parent.file.require_group("#refs#")
    targets = [write(store, f"{len(store)}", value).ref for value in values]
    return parent.create_dataset(name, data=np.array([targets], dtype=h5py.ref_dtype).T)


def write(parent, name, value):
    if isinstance(value, dict | tuple):
        node, kind = parent.create_group(name), "struct"
        for field in value if isinstance(value, dict) else value[0]:
            if isinstance(value, dict):
                write(node, field, value[field])
            else:
                references(node, field, [each[field] for each in value])
    elif isinstance(value, list):
        node, kind = references(parent, name, value), "cell"
    else:
        text = isinstance(value, str)
        array = np.atleast_2d(np.frombuffer(value.encode("utf-16-le"), "<u2") if text else value)
        kind = "char" if text else CLASSES.get(array.dtype.name, array.dtype.name)
        if array.size == 0:
            node = parent.create_dataset(name, data=np.zeros(2, "u8"))
            node.attrs["MATLAB_empty"] = np.uint8(1)
        elif array.size < 10:
            node = parent.create_dataset(name, data=array.T)
        else:
            chunks = tuple(min(length * 2 // 3 or 1, 2048) for length in array.T.shape)
            node = parent.create_dataset(name, data=array.T, chunks=chunks, compression="gzip")
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def save(path, variables, version):
    """The version is "6", "7" (compressed) or "7.3"."""
    if version != "7.3":
        scipy.io.savemat(path, for_scipy(variables), appendmat=False, do_compression=version == "7")
        return
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            write(file, name, value)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


if __name__ == "__main__":
    eeg = {
        "nbchan": 2.0,
        "srate": 100.0,
        "data": np.arange(10, dtype="f4").reshape(2, 5),
        "chanlocs": ({"labels": "C3", "type": ""}, {"labels": "C4", "type": "EEG"}),
        "event": ({"type": "left", "latency": 2.0}, {"type": 770.0, "latency": 4.0}),
    }
    save(sys.argv[1], {"EEG": eeg}, "7.3")
