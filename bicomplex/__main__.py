"""`python -m bicomplex` runs the command line."""

from bicomplex.cli import main

if __name__ == "__main__":
    main()
