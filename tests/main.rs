//! The program as its users meet it. One binary, because each one links Typst.

mod bad_input;
mod cases;
mod codes;
mod commands;
mod corrections;
mod doubts;
mod examples;
mod faults;
mod joints;
mod laws;
mod layers;
mod loads;
mod manual;
mod outside_tools;
mod packages;
mod public_data;
mod recheck;
mod repairs;
mod reports;
mod safe_side;
mod slips;
mod studies;
mod support;
mod tables;
mod validation;
