from cads.cli import main

main()
