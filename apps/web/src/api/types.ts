import type { components } from '../generated/api';

type Schemas = components['schemas'];

export type Analysis = Schemas['Analysis'];
export type Batch = Schemas['Batch'];
export type BatchGroup = Schemas['BatchGroup'];
export type Channel = Schemas['Channel'];
export type Component = Schemas['Component'];
export type CrossValidation = Schemas['CrossValidationResult'];
export type Dataset = Schemas['Dataset'];
export type DatasetSummary = Schemas['DatasetSummary'];
export type FigureEntry = Schemas['Figure'];
export type FigureOwner = 'analyses' | 'batches' | 'groups';
export type Group = Schemas['Group'];
export type GroupResult = Schemas['GroupResult'];
export type Import = Schemas['Import'];
export type Pipeline = Schemas['Pipeline'];
export type PipelineInput = Schemas['PipelineInput'];
export type Preset = Schemas['Preset'];
export type RecordingEvent = Schemas['Event'];
export type Result = Schemas['Result'];
export type StageResult = Schemas['StageResult'];
export type Status = Schemas['Status'];
export type Study = Schemas['Study'];
export type Subject = Schemas['Subject'];
export type Warning = Schemas['Warning'];
