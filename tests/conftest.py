import gc


def pytest_collection_finish():
    """The collected tests live to the end, and scanning them would make each full collection slow."""
    gc.freeze()
