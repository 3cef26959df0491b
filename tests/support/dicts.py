"""Going through the dict form of a request."""

import copy


def with_value(data, path, value):
    data = copy.deepcopy(data)
    target = data
    for key in path[:-1]:
        target = target[key]
    target[path[-1]] = value
    return data


def paths(value, prefix=()):
    keys = (
        range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ()
    )
    for key in keys:
        yield (*prefix, key), value[key]
        yield from paths(value[key], (*prefix, key))
