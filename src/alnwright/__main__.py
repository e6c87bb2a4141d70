from alnwright.cli.main import main

main()
