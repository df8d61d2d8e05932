def pytest_addoption(parser):
    parser.addoption(
        "--save-pictures", action="store_true", help="replace the pictures in docs/pictures"
    )
