"""Running HiGHS, whose answers are only ever hints."""

from concurrent.futures import ThreadPoolExecutor

import highspy

_SECONDS_FOR_A_PROGRAM = 300.0


def quiet_solver() -> highspy.Highs:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    return solver


def solved(solver: highspy.Highs, seconds: float = _SECONDS_FOR_A_PROGRAM) -> bool:
    """HiGHS fixes the number of its workers at a thread's first solve, and fails on another number later.

    So we solve in a thread of our own, and the caller's solves neither meet our setting nor we theirs.
    """
    solver.setOptionValue("time_limit", solver.getRunTime() + seconds)  # Its clock adds up.
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(solver.run).result()
        except KeyboardInterrupt:
            solver.setOptionValue("time_limit", 0.0)
            solver.cancelSolve()
            raise
    return bool(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)
