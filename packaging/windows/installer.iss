; For Inno Setup 6. build_app.py runs it, and gives the version.
[Setup]
AppName=Food Web Studio
AppVersion={#Version}
DefaultDirName={autopf}\Food Web Studio
PrivilegesRequired=lowest
ChangesAssociations=yes
ArchitecturesInstallIn64BitMode=x64compatible
OutputDir=..\..\dist
OutputBaseFilename=food-web-studio-{#Version}-setup
SetupIconFile=..\..\build\app\app.ico

[Files]
Source: "..\..\dist\foodweb\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Food Web Studio"; Filename: "{app}\Food Web Studio.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.foodweb"; ValueType: string; ValueData: "FoodWebStudio.Project"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\FoodWebStudio.Project"; ValueType: string; ValueData: "Food web"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\FoodWebStudio.Project\shell\open\command"; ValueType: string; ValueData: """{app}\Food Web Studio.exe"" ""%1"""
