from creditrules.cli import main

main()
