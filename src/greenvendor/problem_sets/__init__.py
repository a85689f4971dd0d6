"""Personal problem sets: ``python -m greenvendor.problem_sets class.csv --seed 2027 --out DIR``.

The command is the whole interface; ``--help`` lists its options.
"""

__all__: list[str] = []
